namespace ImperfectEpq.Tables;

/// <summary>The powers of ten in the units of a column and of its name in the model: 3 for thousands, and -2 for percent.</summary>
internal readonly record struct Scale(int OfColumn, int OfModel)
{
    /// <summary>What turns a number in the column's unit into the model's.</summary>
    public int Exponent => OfColumn - OfModel;

    /// <summary>The same for one cell. A percentage, or a number that only its format scales, is not scaled again.</summary>
    public int ExponentFor(bool isScaled) => isScaled ? -OfModel : Exponent;

    public override string ToString() =>
        $"{(Exponent > 0 ? "multiplied" : "divided")} by 1{new string('0', Math.Abs(Exponent))}"
        + (OfColumn == -2 ? ", unless they are percentages already" : "");
}
