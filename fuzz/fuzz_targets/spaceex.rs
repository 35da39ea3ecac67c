#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mindgap::fuzzing::fuzz_spaceex(bytes));
