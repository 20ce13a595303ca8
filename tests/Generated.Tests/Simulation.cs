using ImperfectEpq.Analysis;

namespace ImperfectEpq.Tests;

/// <summary>Runs production cycles in small steps of time. It shares no formula with the toolchain.</summary>
internal sealed record Simulation(double Investment, double RunTime)
{
    private const double M = 80_000,
        A = 50_000,
        Step = 2e-4;

    public double Screening { get; init; } = M;
    public double Largest { get; init; } = 0.1 / (1 + 0.01 * Investment);
    public Func<Random, double> Share { get; init; } = random => random.NextDouble();
    public Func<double, double> DemandAfter { get; init; } = _ => A;
    public Func<double, double> Decay { get; init; } = _ => 0;

    /// <summary>Total profit over total time, and its standard error.</summary>
    public (double Rate, double Error) Run(int cycles)
    {
        var random = new Random(2013);
        var runs = Enumerable.Range(0, cycles).Select(_ => Cycle(Largest * Share(random))).ToList();
        var rate = runs.Sum(run => run.Profit) / runs.Sum(run => run.Length);
        return (rate, Math.Sqrt(runs.Sum(run => Math.Pow(run.Profit - rate * run.Length, 2))) / runs.Sum(run => run.Length));
    }

    private (double Profit, double Length) Cycle(double defective)
    {
        double time = 0,
            stock = 0,
            sold = 0,
            held = 0,
            lot = M * RunTime;
        Advance(RunTime, M, _ => A);
        Advance(Math.Max(RunTime, lot / Screening), 0, DemandAfter);
        stock -= defective * lot;
        while (stock > 1e-9)
            Advance(time + Math.Min(Step, stock / (DemandAfter(time) + Decay(time) * stock)), 0, DemandAfter);
        return (50 * sold + 5 * defective * lot - 500 - Investment - 35.5 * lot - 5 * held, time);

        // The midpoint rule.
        void Advance(double until, double production, Func<double, double> demand)
        {
            while (Math.Min(Step, until - time) is > 1e-15 and var dt)
            {
                var (middle, half) = (time + dt / 2, stock + dt / 2 * (production - demand(time) - Decay(time + dt / 4) * stock));
                (sold, held) = (sold + dt * demand(middle), held + dt * half);
                (time, stock) = (time + dt, stock + dt * (production - demand(middle) - Decay(middle) * half));
            }
        }
    }
}
