//! How many microseconds a Model B takes for each small piece of work.
//!
//! The figures are a least-squares fit to the loops in `tests/fixtures/basic-costs.jsonl`. Many
//! tunes are paced by an empty FOR loop, so the costs of NEXT and of the interrupt come from long
//! loops of that kind. Integer products and sines are timed over a range of arguments.

macro_rules! costs {
    ($($(#[$doc:meta])* $work:ident = $microseconds:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Work { $($(#[$doc])* $work),+ }

        impl Work {
            pub fn microseconds(self) -> f32 {
                match self { $(Self::$work => $microseconds),+ }
            }
        }
    };
}

costs! {
    Statement = 83.0,
    Line = 16.0,
    /// For each byte skipped in a REM, DATA or DEF line.
    SkippedByte = 6.0,
    /// For each byte skipped after an IF that is false.
    FalseByte = 10.0,
    /// For each line before the target of a jump.
    LineSearch = 15.0,
    Expression = 109.0,
    Operand = 43.0,
    Digit = 74.0,
    HexDigit = 76.0,
    FractionDigit = 605.0,
    /// Finding one of the resident integer variables, `@%` and `A%` to `Z%`.
    Resident = 70.0,
    Variable = 120.0,
    NameLetter = 24.0,
    /// For each older variable with the same initial.
    OlderName = 25.0,
    Array = 86.0,
    /// For each subscript after the first.
    Subscript = 338.0,
    NewElement = 10.0,
    Indirection = 28.0,
    Assignment = 103.0,
    RealMove = 24.0,
    ToReal = 196.0,
    ToInteger = 367.0,
    IntegerSum = 125.0,
    IntegerProduct = 190.0,
    /// For each bit of the second factor.
    ProductBit = 34.0,
    IntegerQuotient = 1090.0,
    RealComparison = 138.0,
    RealSum = 343.0,
    RealProduct = 1270.0,
    RealQuotient = 1780.0,
    Function = 47.0,
    Power = 598.0,
    PowerStep = 1270.0,
    Root = 9260.0,
    Sine = 16000.0,
    /// Bringing an angle into the first quadrant.
    Quadrant = 2700.0,
    Tangent = 45100.0,
    ArcTangent = 22300.0,
    ArcSine = 32900.0,
    Logarithm = 18000.0,
    Exponential = 20600.0,
    FractionalPower = 22000.0,
    Random = 720.0,
    RandomInRange = 2170.0,
    StringByte = 8.7,
    StringOperation = 47.0,
    SearchedByte = 20.0,
    NumberToText = 5940.0,
    Eval = 82.0,
    EvalByte = 47.0,
    For = 187.0,
    IntegerNext = 94.0,
    RealNext = 338.0,
    /// For each bit by which NEXT shifts a real step, to add it to the counter.
    AlignedBit = 12.3,
    Jump = 179.0,
    Call = 391.0,
    Local = 584.0,
    Read = 192.0,
    /// For each line that is searched for DATA.
    DataLine = 32.0,
    Sound = 528.0,
    Envelope = 351.0,
    SystemCall = 44.0,
    StarCommand = 757.0,

    /// For each active channel in a tick. The sound interrupt takes this time, `EnvelopeStep` and
    /// `PitchChange` away from BASIC.
    BusyChannel = 28.0,
    EnvelopeStep = 98.0,
    PitchChange = 158.0,

    VduByte = 115.0,
    Character = 36.0,
    /// For each byte of screen memory that a character takes.
    CharacterByte = 27.0,
    /// A character at the graphics cursor, without its pixels.
    GraphicsCharacter = 910.0,
    /// For each lit pixel of such a character, inside or outside the graphics window.
    LitPixel = 191.0,
    HiddenPixel = 103.0,
    CursorMove = 294.0,
    ScrolledByte = 5.2,
    ClearedByte = 2.8,
    /// For each character cell of a window.
    Cell = 29.0,
    WindowByte = 6.3,
    Mode = 3930.0,
    Palette = 259.0,
    Window = 700.0,
    Plot = 300.0,
    Point = 200.0,
    /// Starting to draw a line.
    Stroke = 700.0,
    /// For each pixel along a line's longer axis, and along its shorter one.
    LinePixel = 59.0,
    Sidestep = 26.0,
    Triangle = 1200.0,
    TriangleRow = 200.0,
    /// For each pixel that a triangle's edge moves across.
    EdgePixel = 10.0,
    FilledRow = 260.0,
    FilledByte = 24.0,
    /// Assembling one instruction. This, `File` and `FileByte` are estimates.
    Instruction = 2000.0,
    /// Starting the disc and finding a file.
    File = 500000.0,
    FileByte = 100.0,
}
