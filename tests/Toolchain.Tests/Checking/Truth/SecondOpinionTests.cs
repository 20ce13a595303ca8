using ImperfectEpq.Analysis;

namespace ImperfectEpq.Tests.Checking;

/// <summary>A fault of the algebra is staged by pairing one model's derived formulas with another's stated ones.</summary>
public sealed class SecondOpinionTests
{
    private const string Head = "param a = 2; decide x in [0, 9];";
    private const string Derived = Head + "minimize f = 1 + (x - a)^2";

    [Theory]
    [InlineData("minimize f = 1.001 + (x - a)^2", "the objective at x = 2")]
    [InlineData("minimize f = 1 + (x - a)^2 + 0*ln(x - 5)", "the objective at x = 2")]
    [InlineData("minimize f = if x < 9 then 1 + (x - a)^2 else 0", "whether it is better at x = 9")]
    [InlineData("minimize f = 1 + (x - a)^2 + (x - a)/10", "whether it is better at x = 1.98")]
    public void ACertificateThatTheStatedModelContradictsIsWithheld(string stated, string what)
    {
        var certificate = Certify(stated);
        Assert.False(certificate.Proved);
        Assert.True(double.IsNaN(certificate.Bound));
        Assert.Contains("disagree on " + what, certificate.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("minimize f = x^2 - 2*a*x + a^2 + 1")]
    [InlineData("minimize f = if x < 9 then 1 + (x - a)^2 else 0; require room: x <= 8")]
    public void ACertificateThatTheStatedModelBearsOutStands(string stated) => Assert.True(Certify(stated).Proved);

    private static Certificate Certify(string stated)
    {
        var derived = Case.Of(Derived);
        var model = derived.Model with { Declarations = Case.Of(Head + stated).Model.Declarations };
        return (derived with { Solver = new(new(model)) }).Certify().Certificate;
    }
}
