pub struct Matrix;
