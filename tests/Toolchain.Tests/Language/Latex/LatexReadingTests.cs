using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Language;

public sealed class LatexReadingTests
{
    private const string Model = """
        model Lot
        param D = 1, P = 2, K = 3, h = 4, b = 5, c = 6, d = 7, r = 8, x = 9, hb = 1, Ch = 2, beta1 = 3, theta = 4, alpha = 1, alphar = 2
        param worst = 1, epsilon = 2, Imax = 3, unit_cost = 4, Tc = 5, rate = 6
        decide Q in (0, inf)
        decide m integer in [1, inf)
        random p ~ Uniform(0, worst)
        t1 = Q/P
        T = $\frac{(1 - p)Q}{D}$
        ode I'(t) = -D, I(T) = 0
        minimize TC = K*m/Q + h*Q
        set Item = nut, bolt
        param w[Item] = 1, a[Item, Item] = 2
        check Lot
        notation "\hat{p}" = worst, "TCU" = TC, "T^{c}" = Tc, "h'" = hb, "\rho" = 1 - D/P, "K_{hD}" = rate

        """;

    public static TheoryData<string, string> Readings =>
        Rows(
            """
            2KD                                             2*K*D
            \frac{2KD}{hQ}                                  2*K*D/(h*Q)
            \dfrac12 h\frac QD                              1/2*h*Q/D
            \frac{\frac{K}{D}}{\frac{h}{Q}}                 K/D/(h/Q)
            \frac{-K}{D}^2                                  (-K/D)^2
            {K \over D + h}                                 K/(D + h)
            -rQ/P                                           -r*Q/P
            K/D/h \cdot Q                                   K/D/h*Q
            K - -D \times -h                                K - (-D*(-h))
            -Q^2 + 2^{-r}                                   -Q^2 + 2^(-r)
            t_1t_{1}^2 + t^2_1 + t1                         t1*t1^2 + t1^2 + t1
            \beta_1\theta\varepsilon + β_1θ                 beta1*theta*epsilon + beta1*theta
            \alpha r + \alpha_r                             alpha*r + alphar
            C_h + I_{\max} + \mathrm{unit\_cost}            Ch + Imax + unit_cost
            h\,b + h_b + \mathit{hb} + {\rm hb}             h*b + hb + hb + hb
            \hat p\widehat{p} + worst                       worst*worst + worst
            T^cQ + T^{2c} + h'Q + \rho Q                    Tc*Q + T^(2*c) + hb*Q + (1 - D/P)*Q
            {{t}_{1}}{{\left( {1 - p} \right)}^{2}}         t1*(1 - p)^2
            \Bigl\{K\left[D + \big(h\big)\right]\Bigr\}     (K*(D + (h)))
            D(T - t_1) + T(P - D) + t_1(m - 1)              D*(T - t1) + T*(P - D) + t1*(m - 1)
            TC(Q, m) + TCU(m; Q) + TC(Q) + T(Q)             TC + TC + TC + T
            TC(Q, m + 1)                                    subs(TC, m = m + 1)
            TC(Q^*, m^*) + Q^{*2}                           optimal(TC) + optimal(Q)^2
            E(p) + \mathbb{E}[p^2] + \mathrm{E}\{p\}^2      E[p] + E[p^2] + E[p]^2
            E^2[p] + E_p[T] + E[p \mid p > r]               E[p]^2 + E[T] + E[p when p > r]
            \operatorname{Var}(p) + \Pr(p < r)              Var[p] + Prob[p < r]
            e^{-\theta T} + \mathrm{e}^r + exp(x)           exp(-theta*T) + exp(r) + exp(x)
            \ln x + \ln\frac{K}{D} + \ln^2(x)h              ln(x) + ln(K/D) + ln(x)^2*h
            \log_{10} x                                     log(x)/ln(10)
            \Phi(x) + \phi(x) + \varphi(x)\pi               normcdf(x) + normpdf(x) + normpdf(x)*pi
            \Phi^{-1}(r)                                    norminv(r)
            (x - Q)^+ + E[(p - r)^{+}]                      max(x - Q, 0) + E[max(p - r, 0)]
            \max\{x, Q\} - \min(x, 1, 2)                    max(x, Q) - min(x, 1, 2)
            |x - Q|h + \left|\left|x\right| - 1\right|      abs(x - Q)*h + abs(abs(x) - 1)
            \sqrt{x}\sqrt[3]{Q}\sqrt2                       sqrt(x)*Q^(1/3)*sqrt(2)
            \lceil Q/D \rceil + m! + \binom{m}{2}           ceil(Q/D) + factorial(m) + choose(m, 2)
            50\,000 + 1{,}250.5 + 5\% + 2 \times 10^{-3}    50000 + 1250.5 + (5/100) + 2*10^(-3)
            \frac{dTC}{dQ} + \frac{d + c}{dQ}               diff(TC, Q) + (d + c)/(d*Q)
            \frac{\mathrm{d}^2TC(Q)}{\mathrm{d}Q^2}         diff(TC, Q, 2)
            \frac{\partial^2 TC}{\partial Q\partial K}      diff(TC, Q, K)
            \frac{\partial}{\partial t_1}(KT) + 1           diff(K*T, t1) + 1
            \partial TC/\partial Q                          diff(TC, Q)
            \frac{dK}{Q} + \frac{d^2}{dQ}                   d*K/Q + d^2/(d*Q)
            TC''(Q) + t'_1(Q)                                diff(TC, Q, 2) + diff(t1, Q)
            I'(T) + I^{\prime}(0)                           subs(diff(I(u), u), u = T) + subs(diff(I(u), u), u = 0)
            \left.\frac{dI(t)}{dt}\right|_{t=0}             subs(diff(I(t), t), t = 0)
            \frac{dTC}{dQ}\Big|_{Q = 1, m = 2}              subs(diff(TC, Q), Q = 1, m = 2)
            \left[ht^2\right]_0^T                           (subs(h*t^2, t = T) - subs(h*t^2, t = 0))
            h\int_0^T I(t)dt + K                            h*integral(I(t), t, 0, T) + K
            \int_0^\infty dDt + dt^2\,\mathrm{d}t           integral(d*D*t + d*t^2, t, 0, inf)
            \int_0^T\int_0^t ut\,du\,dt                     integral(integral(u*t, u, 0, t), t, 0, T)
            \int_0^1 t\,dt\int^2_1 u du                     integral(t, t, 0, 1)*integral(u, u, 1, 2)
            \sum_{i=1}^{m} iQ^i + K                         sum(i*Q^i, i, 1, m) + K
            \sum_{i \in Item} w_ia_{ii} + w_{nut}           sum(w[i]*a[i, i] for i in Item) + w[nut]
            \int_0^1 p\,dD\,dp + dK                         integral(p*d*D, p, 0, 1) + d*K
            (x - Q)_+^2 + \max(x, 0{,}5)                    max(x - Q, 0)^2 + max(x, 0.5)
            \lim_{\theta \to 0^+} \frac{T}{\theta}          limit(T/theta, theta, 0)
            0 \leqslant x < 1 \text{ and } Q \neq 2         0 <= x < 1 and Q != 2
            x \in [0, 1) \Rightarrow Q \geq x.              0 <= x < 1 implies Q >= x
            K\left(D + \right. \\ &\quad \left. + h\right)  K*(D + h)
            \begin{cases} x, & \text{if } x < 1 \\ 1 & \text{otherwise.} \end{cases}  (if x < 1 then x else 1)
            \left\{\begin{array}{ll} x & x < 1 \\ 2 & x > 3 \end{array}\right.  (if x < 1 then x else if x > 3 then 2 else undefined)
            """
        );

    public static TheoryData<string, string> Refusals =>
        Rows(
            """
            K/DQ                        K/(D*Q), or as K/D*Q
            1/2\,x                      1/(2*x), or as 1/2*x
            K/D(1 - p)                  K/(D*(1 - p)), or as K/D*(1 - p)
            2hb                         hb, or as h*b
            h b                         hb, or as h*b
            2\frac{1}{2}                2 + 1/2, or as 2*1/2
            E(1 - p)^2                  E[1 - p]^2, or as E[(1 - p)^2]
            \ln(1 + x)^2                ln(1 + x)^2, or as ln((1 + x)^2)
            \ln 2x                      ln(2) and further factors
            \ln x/2                     ln(x) and further factors
            TC(m + 1)                   TC*(m + 1), or as
            T(0)                        T*(0), or as
            Q(m)                        a product, or as a function
            Q^23                        a script of several digits
            Q^{(2)}                     a power, or as a derivative
            1e-3                        a power of ten
            \min(1,250)                 one number, or as two
            {K + D}^2                   a sum in brackets
            K - {D + h}                 a sum in brackets
            K - \\ - D                  one minus sign, repeated
            K \pm D                     +, or as -
            \frac{d}{dQ}KT              that of its first factor alone
            \lim_{x \to 0} x + T        acting on the whole sum
            KT|_{Q = 1}                 only its last factor
            K - T\big|_{Q = 1}          the whole sum at them
            E[p - r]^+                  max(E[p - r], 0), or as E[max(p - r, 0)]
            (p - r)^{+2}                a power of the positive part
            t_1(Q + 1)                  t1*(Q + 1), or as subs(t1, Q = Q + 1)
            Q* - K                      a starred name
            \frac{dTC(Q^*, m^*)}{dQ}    its value at a point
            \frac{dTC}{dQ}(1)           its value at a point
            \int_0^1 dx\,x              that of what follows
            \int_0^1 p\,dQ\,dp          an integral in Q, or as an integral in p
            t_1'                        what the prime stands for
            K^*                         The symbol 'K^*'
            K_hD                        The symbol 'K_h'
            TCX + 1                     The symbol 'TCX'
            K\bar{p}                    The symbol '\bar{p}'
            Q2                          The symbol 'Q2'
            \frac{\partial TC}{\partial y}      The symbol 'y'
            \frac{\partial^2 TC}{\partial Q}    its orders do not add up
            K'                          what the prime stands for
            \int t\,dt                  both of its ends
            \int_0^1 t                  no differential
            (K + D]                     do not match
            \frac{K}{D                  not closed
            K + \dots + D               this command
            \max(K)                     max(x, y, ...)
            5% K                        starts a comment
            K +                         a value is missing
            """
        );

    [Theory]
    [MemberData(nameof(Readings))]
    public void ReadsWhatAuthorsType(string latex, string plain)
    {
        var (file, errors) = Load($"y1 = ${latex}$");
        Assert.Empty(errors);
        Assert.Equal("y1 = " + plain, Assert.Single(file.Checks[0].Declarations).Location.Text);
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void RefusesWhatItWouldHaveToGuess(string latex, string message)
    {
        var error = Assert.Single(Load($"y1 = ${latex}$").Errors);
        Assert.Contains(message, error.ToString(), StringComparison.Ordinal);
        Assert.Equal(Model.Count(c => c == '\n') + 1, error.Location.Line);
    }

    [Theory]
    [InlineData(@"2*$K + D$^2 - $K - D$ = 1/$KD$", "2*(K + D)^2 - (K - D) = 1/(K*D)")]
    [InlineData(@"stationary $Q^*(m) = K, m^\ast = Q^*$", "stationary Q = K, m = Q")]
    [InlineData(@"$T \approx t_1$ as x -> $\infty$", "T ~= t1 as x -> inf")]
    [InlineData(@"integral($Pe^{-rs}$, s, 0, 1) = $$I'(t)$$ for t in [0, $t_1$]", "integral(P*exp(-r*s), s, 0, 1) = diff(I(t), t)")]
    [InlineData("$K\n + D$ > 0 when $x > 0, r > 0$", "K + D > 0")]
    public void AFormulaStandsWhereverAnExpressionMay(string claim, string plain)
    {
        var (file, errors) = Load($"claim \"it\": {claim}");
        Assert.Empty(errors);
        Assert.Equal(plain, Assert.IsType<ClaimSyntax>(Assert.Single(file.Checks[0].Items)).Assertion.Location.Text);
    }

    [Fact]
    public void ErrorsPointIntoTheFileAsItWasWritten()
    {
        var error = Assert.Single(Load("claim \"it\": $\\frac{K}\n  {D}$ = 2 h").Errors);
        Assert.Equal((Model.Count(c => c == '\n') + 2, 12, "h"), (error.Location.Line, error.Location.Column, error.Location.Text));
    }

    [Fact]
    public void AModelsOwnNamesComeFirstAndItsNotationIsInherited()
    {
        var (file, errors) = Load(
            "model Own extends Lot\nparam E = 1, e = 2, Phi = 3, notation = 4\nnotation \"k\" = K\n"
                + "check Own\ny1 = $E(p) + \\mathbb{E}(p) + e^k + \\Phi(x)$"
        );
        Assert.Empty(errors);
        Assert.Equal("y1 = E*(p) + E[p] + e^K + Phi*(x)", file.Checks[1].Declarations[0].Location.Text);
    }

    [Theory]
    [InlineData("{", "}")]
    [InlineData(@"\ln", "")]
    [InlineData(@"\sqrt", "")]
    [InlineData("[", "]_{x=0}^{1}")]
    [InlineData(@"\frac{d}{dQ}", "")]
    public void RefusesWhatIsNestedTooDeeply(string before, string after) =>
        Assert.Single(
            Load($"y1 = ${string.Concat(Enumerable.Repeat(before, 900))} x {string.Concat(Enumerable.Repeat(after, 900))}$").Errors
        );

    [Fact]
    public void MutatedFormulasGiveLocatedOneLineErrorsAndNeverThrow()
    {
        var random = new Random(1);
        string[] samples = [.. Readings.Concat(Refusals).Select(row => (string)row[0])];
        var (rounds, refused) = (int.Parse(Environment.GetEnvironmentVariable("EPQ_MUTATED_FORMULAS") ?? "1500", null), 0);
        for (var round = 0; round < rounds; round++)
        {
            var formula = TextMutator.Mutate(string.Join(" + ", random.GetItems(samples, 2)), random);
            var errors = Load(round % 8 == 0 ? $"notation \"{formula}\" = K" : $"y1 = ${formula}$").Errors;
            refused += errors.Count > 0 ? 1 : 0;
            Assert.All(
                errors,
                error =>
                {
                    Assert.InRange(error.Location.End, error.Location.Start, error.Location.File.Text.Length);
                    Assert.DoesNotContain(error.ToString(), char.IsControl);
                }
            );
        }

        Assert.InRange(refused, rounds / 2, rounds - 1);
    }

    private static TheoryData<string, string> Rows(string table)
    {
        var rows = new TheoryData<string, string>();
        foreach (var cells in table.Split('\n').Select(line => line.Split("  ", 2, StringSplitOptions.TrimEntries)))
            rows.Add(cells[0], cells[1]);
        return rows;
    }

    private static (FileSyntax File, IReadOnlyList<Diagnostic> Errors) Load(string statements)
    {
        var errors = new DiagnosticBag();
        return (new Workspace(_ => null, errors).Load(new("lot.epq", Model + statements)), errors.InOrder());
    }
}
