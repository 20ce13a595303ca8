namespace ImperfectEpq.Tests;

/// <summary>What a table gives a model: each item's parameters, and the notes.</summary>
internal sealed record Plan(List<StudyRow> Rows, string Notes)
{
    public const string Model = """
        model Lot
        param D = 1000 "demand per year"
        param K = 50 "cost of an order"
        param h = 2 "holding cost per item and unit of time"
        param beta = 0 "percentage of defective items"
        param rate = 10 "interest, in percent"
        decide Q in [1, 10] "lot size"
        minimize cost = K*D/Q + h*Q/2 + beta + rate

        """;

    private static readonly IModel Lot = ModelFile.Parse(Model).Model();

    /// <summary>For each item, the parameters that are not at their defaults; "-" if there are none, and "!" if it is refused.</summary>
    public string Items =>
        string.Join(
            " / ",
            Rows.Select(row =>
                row.Optimum.Status == SolveStatus.Invalid
                    ? "!"
                    : string.Join(
                        ' ',
                        Lot.Parameters.Where(own => row.Optimum[own.Name] != own.Value)
                            .Select(own => FormattableString.Invariant($"{own.Name}={row.Optimum[own.Name]}"))
                            .DefaultIfEmpty("-")
                    )
            )
        );

    public static Plan Of(DataFile data, params string[] settings)
    {
        List<string> notes = [];
        List<StudyRow> rows = [.. (Study.Of(Lot) with { Data = data, Set = settings }).Rows(notes.Add)];
        return new(rows, string.Join('\n', notes));
    }

    /// <summary>Of a text, in which | stands for a line end.</summary>
    public static Plan Of(string text, params string[] map)
    {
        using var files = new Scratch();
        return Of(new DataFile(files.Write("items.csv", text.Replace('|', '\n'))) { Map = map });
    }

    public static string Refusal(Func<Plan> read) => Assert.Throws<ModelException>(read).Message;
}
