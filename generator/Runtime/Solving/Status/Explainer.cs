using System.Globalization;

namespace ImperfectEpq.Runtime;

/// <summary>Turns the state of a finished search into a report.</summary>
internal static class Explainer
{
    public static Candidate Candidate(in Region region, int regime, Outcome outcome, ReadOnlySpan<double> point)
    {
        var values = point.ToArray();
        for (int i = 0; i < values.Length && !outcome.IsFeasible; i++)
        {
            values[i] = region.Box.IsFree(i) ? double.NaN : region.Box.Lower[i];
        }

        return new Candidate(regime, outcome.Status, values, outcome.IsFeasible ? region.Orientation[0] * outcome.Value : double.NaN);
    }

    public static SolveReport Report(ref WholeSearch search, Outcome outcome, SolveOptions options)
    {
        ref readonly var region = ref search.Candidates.Region;
        var point = search.Candidates.BestPoint.ToArray();
        if (!outcome.IsOptimal)
        {
            return new SolveReport(outcome.Status, Array.ConvertAll(point, _ => double.NaN), double.NaN)
            {
                Cost = outcome.Value,
                LastPoint = outcome.IsFeasible && double.IsFinite(outcome.Value) ? point : null,
                Reason = Reason(region, outcome, options),
                StoppedAtLimit = search.StoppedAtLimit,
            };
        }

        int regime = search.Candidates.BestRegime;
        var sides = search.Candidates.BestSides.ToArray();
        region.Enter(regime, options.Relaxed);
        for (int slot = 0, slots = 2 * region.Shape.Indexed.Length; slot < slots; slot++)
        {
            region.Impose(slot, sides[region.Shape.SwitchCount + slot], sides[region.Shape.SwitchCount - slots + slot]);
        }

        for (int i = 0; i < point.Length; i++)
        {
            region.TypicalSize[i] = point[i] == 0 ? 1 : Math.Abs(point[i]);
            if (region.Box.IsWhole(i) || options.Grids?.ContainsKey(i) == true)
            {
                region.Box.Hold(i, point[i]);
            }
        }

        var report = new SolveReport(outcome.Status, point, region.Orientation[0] * outcome.Value)
        {
            Cost = outcome.Value,
            LastPoint = point,
            Regime = regime,
            Sides = sides,
            IsGlobal = search.Candidates.AreAllExact && !search.StoppedAtLimit,
            StoppedAtLimit = search.StoppedAtLimit,
        };
        if (!region.Differentiate(point, 0))
        {
            return report;
        }

        ref var step = ref search.Candidates.Continuous.Descent.Line.Step;
        step.Compute(point);
        double sense = region.Orientation[0];
        double[] eigenvalues = [.. step.Eigenvalues().Select(value => sense * value).Order()];
        var test = new SecondOrderTest(step.Curvature == Curvature.Positive, eigenvalues);
        return report with { Active = ActiveLimits(step.Frame, point), SecondOrder = test };
    }

    private static List<ActiveLimit> ActiveLimits(in Frame frame, double[] point)
    {
        ref readonly var region = ref frame.Region;
        var limits = new List<ActiveLimit>();
        var prices = new double[region.RowCount];
        for (int face = 0; face < frame.Faces.Count; face++)
        {
            int label = frame.Faces.Label(face);
            double weight = region.Orientation[0] * frame.Faces.Weight(face);
            if (label > 0)
            {
                prices[label] = weight * region.Orientation[label] / frame.Norm[label];
                continue;
            }

            double inwards = frame.Faces.Normal(face)[~label];
            var kind = inwards > 0 ? LimitKind.LowerBound : LimitKind.UpperBound;
            limits.Add(new(kind, frame.Free[~label], WithoutNegativeZero(weight * inwards / frame.Scale[~label])));
        }

        for (int row = 1; row < region.RowCount; row++)
        {
            // A row of whole or held decisions alone has no face, but can still be met exactly.
            var entries = region.Row(row);
            double size = 0;
            for (int i = 0; i < point.Length; i++)
            {
                size += Math.Abs(entries[1 + i] * point[i]);
            }

            bool active = frame.Distance[row] <= NewtonStep.ActiveDistance || Math.Abs(entries[0]) <= Tolerances.EqualCost * size;
            if (active && region.Orientation[row] != 0)
            {
                int index = region.IsSwitch(row) ? row - 1 - region.Shape.Constraints.Length : row - 1;
                var kind = region.IsSwitch(row) ? LimitKind.RegimeEdge : LimitKind.Constraint;
                limits.Add(new(kind, index, WithoutNegativeZero(prices[row])));
            }
        }

        return [.. limits.OrderBy(limit => limit.Kind).ThenBy(limit => limit.Index)];
    }

    private static double WithoutNegativeZero(double value) => value == 0 ? 0 : value;

    private static string Reason(in Region region, Outcome outcome, SolveOptions options)
    {
        int index = outcome.Index;
        string improves = "the objective " + (outcome.Status == SolveStatus.Unbounded ? "improves without limit" : "keeps improving");
        string doubt = outcome.Status == SolveStatus.Failed ? ", and it could not be told whether there is a limit" : "";
        return outcome.Cause switch
        {
            Cause.EmptyRange => $"the range of {Decision()} is empty",
            Cause.HeldOutsideRange => $"{Decision()} is held to no {(region.Box.IsWhole(index) ? "whole number" : "value")} in its range",
            Cause.RowUnmet when region.IsSwitch(index) => "no point was found that meets the constraints in any regime",
            Cause.RowUnmet => $"no point was found that meets {Constraint()} together with the ranges and the other constraints",
            Cause.Undefined when outcome.IsFeasible => $"{improves} towards a point where it is undefined",
            Cause.Undefined => "the model is undefined at every point tried",
            Cause.NoWholePoint => "no whole values were found that meet the constraints",
            Cause.TendsToLowerEnd => $"{improves} as {Decision()} {Goes("falls", region.Box.LowerEnd[index])}{doubt}",
            Cause.TendsToUpperEnd => $"{improves} as {Decision()} {Goes("rises", region.Box.UpperEnd[index])}{doubt}",
            Cause.Rounding => "the search ended where rounding errors swamp the objective",
            Cause.Overflow => "the objective grows too large for the search to follow",
            Cause.WholeTooLarge => $"the best value of {Decision()} is too large for whole numbers to be exact",
            Cause.StrictEdge when region.IsSwitch(index) => $"{improves} towards the edge of a regime, where it jumps to a worse value",
            Cause.StrictEdge => $"{improves} towards the edge of {Constraint()}, which is strict",
            Cause.Pole => $"{improves} towards a point where it is infinite",
            _ when !outcome.IsFeasible => "no point was found at which the model has a value",
            _ => "the search stopped at a point where the optimality conditions could not be verified",
        };

        string Decision() => options.DecisionNames?[index] ?? string.Create(CultureInfo.InvariantCulture, $"decision {index + 1}");

        string Constraint() => options.ConstraintNames?[index - 1] ?? string.Create(CultureInfo.InvariantCulture, $"constraint {index}");

        static string Goes(string verb, double end) =>
            double.IsFinite(end)
                ? string.Create(CultureInfo.InvariantCulture, $"{verb} towards {end}, which it cannot reach")
                : $"{verb} towards {(end > 0 ? "infinity" : "minus infinity")}";
    }
}
