using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The structure of an indexed model as the runtime's IndexedShape reads it, with the programs and the places that it names by
/// number. It is text so that generated code and the interpreter can hand over the very same thing.
/// </summary>
internal sealed class Listing
{
    private readonly List<Line> _lines = [];
    private int _families;

    public IReadOnlyList<Line> Lines => _lines;
    public List<StraightLineProgram> Kernels { get; } = [];

    /// <summary>What each kernel computes, for comments.</summary>
    public List<string> KernelNames { get; } = [];
    public List<Location> Places { get; } = [];

    public Line Add(string word)
    {
        _lines.Add(new(word, word is "model" or "slot" or "pattern" or "row" ? -1 : _families++));
        return _lines[^1];
    }

    public int Kernel(string name, StraightLineProgram program)
    {
        KernelNames.Add(name);
        Kernels.Add(program);
        return Kernels.Count - 1;
    }

    public int Place(Location location)
    {
        if (!Places.Contains(location))
            Places.Add(location);
        return Places.IndexOf(location);
    }

    public override string ToString() => string.Join("\n", _lines);

    /// <param name="word">What the line is.</param>
    /// <param name="id">The number by which a family is named.</param>
    internal sealed class Line(string word, int id)
    {
        private readonly StringBuilder _text = new(word);

        public string Word => word;
        public int Id => id;

        /// <summary>The first field with a key, or null.</summary>
        public string? this[string key] =>
            ToString().Split('\t').FirstOrDefault(own => own.StartsWith(key + "=", StringComparison.Ordinal))?.Substring(key.Length + 1);

        /// <summary>Adds a field, unless its value is null or false.</summary>
        public Line With(string key, object? value)
        {
            var text = value switch
            {
                null or false => null,
                true => "",
                Line family => Invariant(family.Id),
                IEnumerable<int> numbers => string.Join(" ", numbers.Select(Invariant)),
                _ => FormattableString.Invariant($"{value}"),
            };
            if (text is not null)
                _text.Append('\t').Append(key).Append('=').Append([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);
            return this;
        }

        public Line WithEach(string key, IEnumerable<object> values) =>
            values.ToList().Aggregate(this, (line, value) => line.With(key, value));

        public override string ToString() => _text.ToString();

        private static string Invariant(int number) => FormattableString.Invariant($"{number}");
    }
}
