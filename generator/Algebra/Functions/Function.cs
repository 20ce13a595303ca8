namespace ImperfectEpq.Algebra;

/// <summary>The primitive functions. Each has its entry in <see cref="FunctionRules"/>.</summary>
internal enum Function
{
    Exp,
    Ln,

    /// <summary>The series of e^z from its k-th term on, over z^k: (e^z - 1)/z for k = 1. It is accurate at and near z = 0.</summary>
    ExpTail,

    /// <summary>The integral of u^(k - 1)/(1 + z*u) over [0, 1]: ln(1 + z)/z for k = 1. It is accurate at and near z = 0.</summary>
    LogTail,
    NormalCdf,
}
