//! One index type for each table of a network.

macro_rules! index_type {
    ($(#[$doc:meta] $name:ident),* $(,)?) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> $name {
                $name(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_type! {
    /// A real variable of the network.
    RealId,
    /// A bounded integer or Boolean of the network.
    DiscreteId,
    /// A synchronisation label of the network.
    LabelId,
    /// An automaton of the network.
    AutomatonId,
    /// A mode of one automaton.
    ModeId,
    /// An edge of one automaton.
    EdgeId,
}
