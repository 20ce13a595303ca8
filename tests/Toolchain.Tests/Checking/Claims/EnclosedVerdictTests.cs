using System.Globalization;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

/// <summary>Verdicts that rest on an integral or a root with no closed form. Shared/inline_values.py makes the values.</summary>
public sealed class EnclosedVerdictTests
{
    [Theory]
    // Peaks, kinks and jumps
    [InlineData("integral(exp(-t)/(1 + t) + normpdf((t - 900)/3)/3, t, 0, inf)", "1.596347362323194")]
    [InlineData("integral(exp(-1e8*(t - 0.37)^2)/(1 + t), t, 0, 5)", "0.0001293761938414069")]
    [InlineData("integral(1/(1 + 1e12*(t - 7.1)^2)/(1 + t^2), t, 0, inf)", "6.110862796793881e-8")]
    [InlineData("integral(max(exp(-t^2), t/3)/(1 + t), t, 0, 3)", "0.980153496579425")]
    [InlineData("integral((if exp(t) + t > 3 then exp(-t^3) else 0), t, 0, inf)", "0.1868215311446492")]
    // Singular ends and points
    [InlineData("integral(exp(t)/sqrt(t), t, 0, 1)", "2.925303491814363")]
    [InlineData("integral(exp(-t)*t^(-0.9), t, 0, inf)", "9.513507698668732")]
    [InlineData("integral(exp(t)/sqrt(2.3 - t), t, 0, 2.3)", "17.1135529829296")]
    [InlineData("integral(exp(t)*sqrt(5.29 - t^2), t, 0, 2.3)", "13.30030166576565")]
    [InlineData("integral(exp(t)/sqrt(1 - t^2), t, -1, 1)", "3.977463260506423")]
    [InlineData("integral(exp(t)/sqrt(abs(t - 0.3)), t, 0, 1)", "4.260978013871227")]
    [InlineData("integral(ln(t)*ln(1 - t), t, 0, 1)", "0.3550659331517736")]
    [InlineData("integral(ln(t)/(t - 1), t, 0, 1)", "1.644934066848226")]
    [InlineData("integral((exp(t) - 1 - t)/t^2, t, 0, 1)", "0.5996203229953587")]
    [InlineData("integral(t^t, t, 0, 1)", "0.7834305107121344")]
    // Infinite ranges
    [InlineData("integral(exp(-t^4), t, -inf, inf)", "1.812804954110954")]
    [InlineData("integral(t/(exp(t) - 1), t, 0, inf)", "1.644934066848226")]
    [InlineData("integral(1/(1 + t^1.1), t, 0, inf)", "10.13724985661751")]
    [InlineData("integral(exp(-t^0.3), t, 0, inf)", "9.260528268125547")]
    [InlineData("integral(exp(-ln(t)^2/2)/(1 + t), t, 0, inf)", "1.2533141373155")]
    [InlineData("integral(exp(-1/t - t), t, 0, inf)", "0.2797317636330449")]
    [InlineData("integral((1 - normcdf(t))^2, t, 0, inf)", "0.1168474886275545")]
    [InlineData("integral(normcdf(t)*normpdf(t - 1)/(1 + t^2), t, -inf, inf)", "0.3466779826930987")]
    [InlineData("integral(ln(1 + exp(-t)), t, 0, inf)", "0.8224670334241132")]
    // Loops inside loops
    [InlineData("integral(exp(t^2)*integral(exp(-v^3), v, 0, t), t, 0, 1)", "0.7718338776235159")]
    [InlineData("integral(integral(exp(-t*v^2)/(1 + v + t), v, 0, t), t, 0, 2)", "0.4857763622576676")]
    [InlineData("integral(exp(-t^1.5)*integral(exp(v^1.5), v, 0, t), t, 0, 2)", "0.9385563876240663")]
    [InlineData("integral(root(v*exp(v) - t, v, 0, inf), t, 0, 2)", "1.050961758950216")]
    [InlineData("sum(integral(exp(-i*t^3), t, 0, 1), i, 1, 5)", "3.195726786877602")]
    [InlineData("root(integral(exp(t^2), t, 0, v) - 2, v, 0, inf)", "1.165180023267074")]
    [InlineData("root(integral(exp(-v*t^3), t, 0, 1) - 0.5, v, 0, 50)", "5.69045351724961")]
    [InlineData("root(integral(max(exp(-t^2), t/3), t, 0, v) - 1.5, v, 0, 9)", "2.348548622433788")]
    // Roots: dips, touches, ends, jumps, poles, gaps in the domain, underflow
    [InlineData("root(100 - v - 90*exp(-25*(v - 41.3)^2), v, 0, 365)", "41.16959281919075")]
    [InlineData("root(100 - v - 90*exp(-1e10*(v - 41.3)^2), v, 0, inf)", "41.29999346264708")]
    [InlineData("root((v - 0.3)^2*(exp(v) - 5), v, 0, 9)", "0.3")]
    [InlineData("root((v - 1)^2*(exp(v) - 5*v + 9*v^2 - 40), v, 0, 9)", "1.0")]
    [InlineData("root(exp(v - 0.1) + v - 1.1, v, 0.1, 9)", "0.1")]
    [InlineData("root((if v < 0.3 then -1 - v^2 else exp(-v) - v/9), v, 0, 9)", "1.679016419785598")]
    [InlineData("root(1/(v - 0.3) - exp(v), v, 0, 9)", "0.7652278955330352")]
    [InlineData("root(ln(v) + v, v, -5, 9)", "0.5671432904097839")]
    [InlineData("root(v*ln(v) - 1, v, 0, 9)", "1.763222834351897")]
    [InlineData("root(sqrt(v - 0.3) + exp(v) - 2, v, 0, 9)", "0.4656320798100872")]
    [InlineData("root(max(v - 1, 0) + v*exp(v - 1) - 1, v, 0, 9)", "1.0")]
    [InlineData("root((v + exp(v/50) - 60)*exp(-(v - 50)^2), v, 0, 99)", "56.88068419677306")]
    [InlineData("root(normpdf(v) - v*(1 - normcdf(v)) - 0.01, v, -inf, inf)", "1.938356307290102")]
    [InlineData("root((exp(v) - 1 - v)/v^2 - 2, v, 0, inf)", "3.213563520216979")]
    [InlineData("root((v^2 - 2)^2*(exp(v) + v - 30), v, 0, 9)", "1.414213562373095")]
    [InlineData("root(abs(exp(v) + v - 2)*(v - 5), v, 0, 9)", "0.4428544010023886")]
    public void AValueThatIsOffInTheTenthDigitIsRefutedFromBothSides(string formula, string value)
    {
        foreach (var claim in (string[])[$"{formula} > {value}*(1 + 1e-10)", $"{formula} < {value}*(1 - 1e-10)"])
        {
            var result = Claims.Check(claim);
            Assert.True(result.Verdict == Verdict.Refuted, $"{claim}: {result.Reason}");
            var size = double.Parse(value, CultureInfo.InvariantCulture);
            Assert.Equal(size, double.Parse(result.Left!, CultureInfo.InvariantCulture), 1e-10 * size);
        }
    }

    [Theory]
    [InlineData("integral(exp(-t)/(1 + t), t, 0, inf)", "0.5963473623231940743410784994")]
    [InlineData("integral(exp(t)/sqrt(t), t, 0, 1)", "2.925303491814363217608097174")]
    [InlineData("integral(ln(t)*ln(1 - t), t, 0, 1)", "0.3550659331517735635275848334")]
    [InlineData("integral(max(exp(-t^2), t/3)/(1 + t), t, 0, 3)", "0.9801534965794249984286546347")]
    [InlineData("root(100 - v - 90*exp(-25*(v - 41.3)^2), v, 0, 365)", "41.16959281919074553099674526")]
    public void AValueThatIsOffBeyondDoublesIsRefuted(string formula, string value) =>
        Assert.Equal(Verdict.Refuted, Claims.Check($"{formula} > {value} + 1e-18").Verdict);

    [Theory]
    [InlineData("integral(exp(-t)/(1 + t) + normpdf((t - 900)/3)/3, t, 0, inf) > 1.5")]
    [InlineData("integral(ln(t)*exp(-t), t, 0, inf) < -0.577215664")]
    [InlineData("root(100 - v - 90*exp(-25*(v - 41.3)^2), v, 0, 365) < 42")]
    public void AnEnclosureProves(string claim) => Assert.Equal(Verdict.Proved, Claims.Check(claim).Verdict);

    [Theory]
    [InlineData("integral(exp(-t)/(1 + t) + normpdf((t - 900)/3)/3, t, 0, inf) = normcdf(300) + integral(exp(-t)/(1 + t), t, 0, inf)")]
    [InlineData("integral(integral(exp(-v^3), v, 0, t), t, 0, 2) = integral((2 - v)*exp(-v^3), v, 0, 2)")]
    [InlineData("root(((v - 0.3)^2 + 1e-40)*(exp(v) + v - 30), v, 0, 9) > 2")]
    public void ATrueClaimThatSamplingWouldMisjudgeHolds(string claim) =>
        Assert.Contains(Claims.Check(claim).Verdict, (Verdict[])[Verdict.Proved, Verdict.Agrees]);

    // Rounding hides the body's sign within 1e-8 of where it touches zero.
    [Fact]
    public void ATouchAtAnExactPointIsARoot() =>
        Assert.Equal(Verdict.Refuted, Claims.Check("root(exp(v - 0.7) - 1 - (v - 0.7), v, -1, 9) > 0.70001").Verdict);

    // The true value is 0.596347362323194074341078499369, which an estimate can tell from this and an enclosure cannot.
    [Fact]
    public void AnEstimateAloneRefutesNothing()
    {
        var result = Claims.Check("integral(exp(-t)/(1 + t), t, 0, inf) > 0.596347362323194074341078509");
        Assert.Equal(Verdict.Undecided, result.Verdict);
        Assert.Contains("could not be enclosed", result.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("integral(exp(t^2)*sqrt(1 - 2*exp(-1e8*(t - 0.37)^2)), t, 0, 1) > 0")]
    [InlineData("integral(exp(-t^2) + 1e-40/(1 + t + sqrt(t)), t, 0, inf) > 0")]
    [InlineData("integral(exp(t^2) + 1e-60/(exp(t) + t - 2)^2, t, 0, 1) > 0")]
    [InlineData("root((if exp(v) + v < 2 then -1 else 1), v, 0, 9) >= 0")]
    [InlineData("root(exp(-v)/(1 + v), v, 0, inf) >= 0")]
    public void WhatHasNoValueIsNeitherProvedNorRefuted(string claim) =>
        Assert.DoesNotContain(Claims.Run(claim).Result.Verdict, (Verdict[])[Verdict.Proved, Verdict.Refuted]);
}
