namespace ImperfectEpq.Language;

/// <summary>The kinds of <see cref="Stated"/> node, each with its operands. A node's variables are bound in its leading operands.</summary>
internal enum Form
{
    Number,
    Pi,

    /// <summary>The end of a range, with a sign.</summary>
    Infinity,

    Undefined,

    /// <summary>A parameter, decision, random variable or baseline, or a variable that a node around it binds.</summary>
    Variable,

    /// <summary>A name that is declared nowhere. It is an error only if the result depends on it, as diff(2*u, u) does not.</summary>
    Dummy,

    /// <summary>The formula of a definition.</summary>
    Named,

    Negation,
    Sum,
    Reciprocal,
    Product,

    /// <summary>Base, exponent. A negative base needs a whole exponent, and 0^0 is 1.</summary>
    Power,

    /// <summary>Argument, and for some functions a parameter: a primitive function of them.</summary>
    Call,

    /// <summary>Left, right: that their difference has one of the signs.</summary>
    Comparison,

    /// <summary>False if any operand is, even where another has no value.</summary>
    And,

    /// <summary>True if any operand is, even where another has no value.</summary>
    Or,

    Not,

    /// <summary>Condition, then, else. The branch that is not taken needs no value.</summary>
    If,

    /// <summary>Body, then a value for each variable.</summary>
    Substitution,

    /// <summary>Body, from, to.</summary>
    Integral,

    /// <summary>Body, from, to.</summary>
    Summation,

    /// <summary>Body, from, to.</summary>
    Multiplication,

    /// <summary>Body, from, to: the smallest of the points in the closed range at which the body is least.</summary>
    ArgMin,

    /// <summary>Body, from, to: the smallest zero in the closed range.</summary>
    Root,

    /// <summary>An equation's two sides' difference for each variable, then a <see cref="Range"/> for each: the value of one.</summary>
    Solution,

    /// <summary>Lower end, upper end.</summary>
    Range,

    /// <summary>Body, then a <see cref="Law"/> for each variable, which may use the variables before it.</summary>
    Mean,

    /// <summary>A distribution's arguments. The first may be another law, or a density in this node's variable.</summary>
    Law,

    /// <summary>The probability that something is at most the variable, and a level: the least value that reaches the level.</summary>
    Quantile,

    /// <summary>Body, variable, order: the function's own derivative at the value that the variable has.</summary>
    Derivative,

    /// <summary>Body, point.</summary>
    Limit,

    /// <summary>Body, variable, point, highest power.</summary>
    Series,

    /// <summary>Slope, start, initial value: a function. Its variables are the time and the function's value.</summary>
    Ode,

    /// <summary>An <see cref="Ode"/> and a time.</summary>
    OdeValue,
}
