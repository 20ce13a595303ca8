namespace ImperfectEpq.Tests;

/// <summary>Small indexed models with seeded data, against the same models written out and against enumeration.</summary>
public sealed class SetPropertyTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("EPQ_RANDOM_SETS"), out var count) ? count : 3;

    private static readonly Dictionary<string, string> Models = new()
    {
        ["a convex limit"] = """
            each decide Q[i] in (0, inf)
            each random p[i] ~ Uniform(0, w[i])
            minimize cost = SUM{E[K[i] + h[i]*((1 - p[i])*Q[i])^2/(2*D[i])]/E[(1 - p[i])*Q[i]/D[i]]}
            require room: SUM{(r[i]*Q[i])^2} <= W^2/3
            """,
        ["backorders and two limits"] = """
            each decide Q[i] in (0, inf)
            each decide B[i] in [0, inf)
            minimize cost = SUM{K[i]*D[i]/Q[i] + (h[i]*(Q[i] - B[i])^2 + c[i]*B[i]^2)/(2*Q[i])}
            require room: SUM{r[i]*(Q[i] - B[i])} <= W
            require orders: SUM{D[i]/Q[i]} <= 1.3*SUM{sqrt(D[i]*h[i]/(2*K[i]))} + SUM{sqrt(r[i]*D[i])}^2/W
            """,
        ["a common cycle"] = """
            decide T in (0, inf)
            minimize cost = SUM{K[i]/T + h[i]*D[i]*(1 - D[i]/90000)*T/2}
            require machine: SUM{w[i] + D[i]*T/90000} <= T
            """,
        ["a vendor and its buyers"] = """
            decide T in (0, inf)
            decide n integer in [1, inf)
            each decide m[i] integer in [1, 4]
            minimize cost = W/(n*T) + (n - 1)*T*SUM{D[i]}/9 + SUM{m[i]*K[i]/T + h[i]*D[i]*T/(2*m[i])}
            """,
        ["a mean of a sum"] = """
            random z ~ Uniform(1, 2)
            each random p[i] ~ Uniform(0, w[i])
            each decide Q[i] in (0, inf)
            minimize cost = E[z^2*(5 + SUM{h[i]*Q[i]*(1 + p[i]*z)})] + SUM{K[i]*D[i]/Q[i]}
            """,
        ["a function of sums"] = """
            each decide Q[i] in (0, inf)
            minimize cost = SUM{K[i]*D[i]/Q[i]} + SUM{h[i]*Q[i]}^2/W + 3*max(SUM{r[i]*Q[i]} - W, 0)
            """,
        ["a shelf life"] = """
            decide T in (0, inf)
            each decide m[i] integer in [1, 9]
            minimize cost = 50/T + SUM{K[i]/(m[i]*T) + h[i]*D[i]*m[i]*T/2}
            each require fresh[i]: m[i]*T <= 5*w[i]
            """,
        ["whole multipliers and a limit"] = """
            decide T in (0, inf)
            each decide m[i] integer in [1, 6]
            minimize cost = 50/T + SUM{K[i]/(m[i]*T) + h[i]*D[i]*m[i]*T/2}
            require room: SUM{r[i]*D[i]*m[i]*T} <= W
            """,
        ["trucks"] = """
            each decide Q[i] in (0, inf)
            minimize cost = SUM{(K[i] + 9*c[i]*ceil(3*Q[i]/b[i]))*D[i]/Q[i] + h[i]*Q[i]/2}
            require room: SUM{r[i]*Q[i]} <= 2*W
            """,
        ["prices"] = """
            each decide s[i] in [c[i], 3*c[i]]
            each d[i] = D[i]*exp(-s[i]/c[i])
            maximize profit = SUM{(s[i] - c[i])*d[i] - sqrt(K[i]*h[i]*d[i])}
            require room: SUM{d[i]} <= 0.09*SUM{D[i]}
            """,
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AModelHasTheOptimumOfItsUnrolledSpelling(string name)
    {
        foreach (var items in Enumerable.Range(0, Seeds).Select(seed => new RandomItems(seed, 1 + seed % 4)))
            items.Solve(Models[name]).Near("objective", items.SolveWrittenOut(Models[name]).At("objective").GetDouble());
    }

    [Fact]
    public void JointReplenishmentIsTheBestOfEveryVectorThatSomeCycleCallsFor()
    {
        foreach (var items in Enumerable.Range(0, Seeds).Select(seed => new RandomItems(seed, 60)))
        {
            // An item takes m + 1 in place of m below the cycle at which the two cost the same.
            var changes = items.All.SelectMany(i =>
                Enumerable
                    .Range(1, 400)
                    .Select(m => (Item: i, Cycle: Math.Sqrt(2 * items["K", i] / (items["h", i] * items["D", i] * m * (m + 1)))))
            );
            var multipliers = items.All.Select(_ => 1).ToArray();
            var best = Cost();
            foreach (var change in changes.OrderByDescending(own => own.Cycle))
            {
                multipliers[change.Item]++;
                best = Math.Min(best, Cost());
            }

            items
                .Solve(
                    """
                    decide T in (0, inf)
                    decide m[Item] integer in [1, inf)
                    minimize cost = 40/T + SUM{K[i]/(m[i]*T) + h[i]*D[i]*m[i]*T/2}
                    """
                )
                .Near("objective", best, 1e-11);

            const string solvedForTheCycle = """
                decide m[Item] integer in [1, inf)
                minimize cost = sqrt(2*(40 + SUM{K[i]/m[i]})*SUM{h[i]*D[i]*m[i]})
                """;
            items.Solve(solvedForTheCycle).Near("objective", best, 1e-11);

            double Cost() =>
                Math.Sqrt(
                    2
                        * (40 + items.All.Sum(i => items["K", i] / multipliers[i]))
                        * items.All.Sum(i => items["h", i] * items["D", i] * multipliers[i])
                );
        }
    }

    [Fact]
    public void PriceBreaksUnderALimitAreTheBestOfEveryChoiceOfTiers()
    {
        const string model = """
            decide Q[Item] in (0, inf)
            minimize cost = SUM{K[i]*D[i]/Q[i] + h[i]*Q[i]/2 - (if Q[i] >= b[i] then w[i]*D[i]*c[i]/5 else 0)}
            require room: SUM{r[i]*Q[i]} <= W
            """;
        foreach (var items in Enumerable.Range(0, Seeds).Select(seed => new RandomItems(seed, 8)))
            items.Solve(model).Near("objective", Enumerable.Range(0, 1 << items.Count).Min(tiers => WithDiscounts(items, tiers)));
    }

    [Fact]
    public void WholePalletsUnderTwoLimitsAreTheBestOfEveryPlan()
    {
        const string model = """
            decide n[Item] integer in [1, 4]
            minimize cost = SUM{K[i]*c[i]/n[i] + h[i]*n[i]}
            require room: SUM{r[i]*n[i]} <= 2.1*SUM{r[i]}
            require weight: SUM{w[i]*n[i]} <= 2.2*SUM{w[i]}
            """;
        foreach (var items in Enumerable.Range(0, Seeds).Select(seed => new RandomItems(seed, 8)))
        {
            var plans = Enumerable
                .Range(0, 1 << (2 * items.Count))
                .Select(code => items.All.Select(i => 1 + (code >> (2 * i)) % 4).ToArray());
            var feasible = plans.Where(n =>
                items.All.Sum(i => items["r", i] * (n[i] - 2.1)) <= 0 && items.All.Sum(i => items["w", i] * (n[i] - 2.2)) <= 1e-15
            );
            items
                .Solve(model)
                .Near("objective", feasible.Min(n => items.All.Sum(i => items["K", i] * items["c", i] / n[i] + items["h", i] * n[i])));
        }
    }

    [Fact]
    public void ThousandsOfItemsMeetTheConditionsOfTheirLimit()
    {
        var items = new RandomItems(1, 3000);
        var price = Price(at => items.All.Sum(i => items["r", i] * Lot(items, i, at)) - items.Room);
        items
            .Solve("decide Q[Item] in (0, inf)\nminimize cost = SUM{K[i]*D[i]/Q[i] + h[i]*Q[i]/2}\nrequire room: SUM{r[i]*Q[i]} <= W")
            .Near("limits.0.shadowPrice", -price)
            .Near("decisions.Q[i2999]", Lot(items, 2999, price))
            .Near("objective", items.All.Sum(i => Cost(items, i, Lot(items, i, price))), 1e-12);
    }

    private static double Lot(RandomItems items, int i, double price) =>
        Math.Sqrt(2 * items["K", i] * items["D", i] / (items["h", i] + 2 * price * items["r", i]));

    private static double Cost(RandomItems items, int i, double lot) => items["K", i] * items["D", i] / lot + items["h", i] * lot / 2;

    /// <summary>The least price at which nothing is in excess, by bisection.</summary>
    private static double Price(Func<double, double> excess)
    {
        var (low, high) = (0.0, 1e12);
        for (var step = 0; step < 110; step++)
            (low, high) = (low + high) / 2 is var middle && excess(middle) > 0 ? (middle, high) : (low, middle);
        return high;
    }

    // An item that is not held to its break may pass it all the same, but then another choice of tiers does better.
    private static double WithDiscounts(RandomItems items, int tiers)
    {
        var price = Price(Excess);
        return Excess(price) > 0
            ? double.PositiveInfinity
            : items.All.Sum(i => Cost(items, i, Held(i, price)) - (Has(i) ? items["w", i] * items["D", i] * items["c", i] / 5 : 0));

        bool Has(int i) => (tiers >> i) % 2 == 1;

        double Held(int i, double at) => Math.Max(Lot(items, i, at), Has(i) ? items["b", i] : 0);

        double Excess(double at) => items.All.Sum(i => items["r", i] * Held(i, at)) - items.Room;
    }
}
