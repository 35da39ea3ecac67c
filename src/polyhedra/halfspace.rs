/// How an expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Eq,
    Gt,
    Ge,
}

impl Relation {
    /// Whether a value of this sign satisfies the relation.
    #[inline]
    pub fn admits(self, sign: i32) -> bool {
        match self {
            Relation::Eq => sign == 0,
            Relation::Gt => sign > 0,
            Relation::Ge => sign >= 0,
        }
    }
}
