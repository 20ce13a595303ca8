using System.Runtime.InteropServices.JavaScript;

namespace ImperfectEpq.Workbench;

/// <summary>The page's <c>TableUse</c>: a table whose rows are each solved, or are the members of a set, and how to read it.</summary>
internal sealed record TableChoice(string Name, string? Set, string? Map, string? Sheet, string? Encoding, string? DecimalMark)
{
    public DataFile File =>
        new(Name)
        {
            Map = Map?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [],
            Sheet = Sheet,
            Encoding = Encoding,
            HasDecimalComma = DecimalMark switch
            {
                "comma" => true,
                "point" => false,
                _ => null,
            },
        };

    public static TableChoice Of(JSObject use)
    {
        return new(Text("name")!, Text("set"), Text("map"), Text("sheet"), Text("encoding"), Text("decimal"));

        string? Text(string property) => use.GetPropertyAsString(property);
    }
}
