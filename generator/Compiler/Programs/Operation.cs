namespace ImperfectEpq.Compiler;

/// <summary>What an instruction computes from its operands a, b, c. A value outside a function's domain is NaN.</summary>
internal enum Operation
{
    /// <summary>The program's input number <see cref="Instruction.Index"/>.</summary>
    Input,

    /// <summary>The exact number <see cref="Instruction.Number"/>.</summary>
    Constant,
    Pi,

    /// <summary>Positive infinity, for the end of a range.</summary>
    Infinity,

    /// <summary>NaN.</summary>
    Undefined,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>a*b + c.</summary>
    MultiplyAdd,
    Sqrt,

    /// <summary>a^b. A negative a needs a whole b, and 0^0 is 1.</summary>
    Power,

    /// <summary>
    /// <see cref="Instruction.Function"/> at a, with its order in <see cref="Instruction.Index"/> and its parameter, if it takes one, as
    /// b. Any other tail may have as b its value of the next higher order, from which small arguments need only one more step.
    /// </summary>
    Call,

    /// <summary>a > b. Conditions are false when an operand is NaN, and as outputs they are 1 or 0.</summary>
    Greater,
    GreaterOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>
    /// b where the condition a holds, otherwise c. The other branch may be NaN without harm. <see cref="Instruction.Index"/> is 1 for a
    /// <see cref="Safeguard"/>.
    /// </summary>
    Select,

    /// <summary>a, or NaN where b is NaN. It keeps a comparison from hiding an undefined operand.</summary>
    WhereDefined,

    /// <summary>The integral of the body from a to b, which may be infinite or in either order. NaN when it diverges.</summary>
    Integral,

    /// <summary>The sum of the body over a, a + 1, ... up to b; zero when b is less than a.</summary>
    Sum,

    /// <summary>
    /// The smallest root in [a, b], which may be infinite, of a body with two outputs: its value and its slope. NaN when there is
    /// none. <see cref="Instruction.Index"/> is 1 when the body is known to be strictly monotone wherever it is defined.
    /// </summary>
    Root,

    /// <summary>The product of the body over a, a + 1, ... up to b; one when b is less than a.</summary>
    Product,

    /// <summary>The first point of [a, b] at which a body, with its slope as a second output, is least. NaN when there is none.</summary>
    ArgMin,

    /// <summary>
    /// A first try at several integrals from a to b, which only programs for doubles have. The outputs of the body are the integrands,
    /// then the exponents and then the bases among their features. It has no value of its own.
    /// </summary>
    Panel,

    /// <summary>The integral number <see cref="Instruction.Index"/> of the panel a, or NaN if the panel has no answer.</summary>
    Part,
}
