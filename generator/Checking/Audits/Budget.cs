using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

internal static class Budget
{
    /// <summary>Runs the algebra for a formula in a clause, and refuses the formula when that is too much work.</summary>
    public static T Run<T>(Location formula, Func<T> algebra)
    {
        try
        {
            using var budget = Work.Limit(Limits.ModelWork);
            return algebra();
        }
        catch (AlgebraLimitException limit)
        {
            throw new DiagnosticException(ModelErrors.TooLarge.At(formula, limit.Message));
        }
    }
}
