namespace ImperfectEpq.Runtime;

/// <summary>Refuses members and values that a model cannot take, before anything is solved.</summary>
internal static class DataReview
{
    /// <exception cref="IndexedDataException">A set, a parameter or an assumption refuses the data.</exception>
    public static void Check(Valuation valuation)
    {
        var (shape, extent) = (valuation.Shape, valuation.Extent);
        foreach (var family in shape.Declared(FamilyKind.Set))
            _ = extent[family];
        foreach (var parameter in shape.Declared(FamilyKind.Parameter))
            _ = valuation[parameter];
        foreach (var assumption in shape.Families.Where(own => own.Kind == FamilyKind.Assumption))
        {
            if (Array.IndexOf(valuation[assumption], 0) is >= 0 and var index)
                throw new IndexedDataException(DataFault.Assumption, assumption.Place, Broken(assumption, index, valuation));
        }
    }

    private static string Broken(Family assumption, int index, Valuation valuation)
    {
        var (extent, positions) = (valuation.Extent, new int[valuation.Shape.SlotCount]);
        extent.Spread(assumption.Slots, index, positions);
        var values =
            from input in assumption.Inputs
            let place = valuation.Locate(input, positions)
            where input.Family.Kind == FamilyKind.Parameter && place >= 0
            select FormattableString.Invariant($"{extent.NameOf(input.Family, place)} = {valuation[input.Family][place]}");
        var members = assumption.Slots.Length == 0 ? "these values" : string.Join(",", extent.MembersAt(assumption.Slots, index));
        var subject = string.Join(", ", values.DefaultIfEmpty(members));
        return $"the assumption {assumption} does not hold for {subject}{extent.OriginOf(assumption.Slots, index)}";
    }
}
