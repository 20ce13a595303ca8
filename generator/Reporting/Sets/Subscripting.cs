using System.Text.RegularExpressions;
using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>
/// Turns lines in the symbols of a generic model into the model language: totals are written out, each new name gets the subscripts
/// that its formula has, and each line says which sets it runs over.
/// </summary>
internal sealed class Subscripting
{
    private readonly GenericModel _generic;
    private readonly FormulaReader _reader;
    private readonly Totals _totals;
    private readonly OrderedDictionary<Slot, string> _indices = [];
    private readonly Dictionary<string, string> _definitions = [];
    private readonly Dictionary<string, List<Slot>> _coined = [];
    private readonly Regex _symbols;

    // The indices that have a meaning where the text is being written.
    private HashSet<Slot> _inUse = [];

    public Subscripting(GenericModel generic, FormulaReader reader, Totals totals)
    {
        (_generic, _reader, _totals) = (generic, reader, totals);
        var (source, taken) = (generic.Members.Source, reader.Sheet.Reserved);
        taken.UnionWith(source.All.Select(own => own.Name).Concat(source.Constraints.Select(own => own.Name.Name)));
        foreach (var slot in generic.Members.Slots)
            taken.Add(
                _indices[slot] = Spare(slot).Prepend(slot.Name).Where(name => name[^1] != '\'').Except(reader.Sheet.TakenNames).First()
            );

        var instances = generic.Members.Instances.Keys.Where(name => name[^1] == ']').OrderByDescending(name => name.Length);
        _symbols = new($@"{string.Concat(instances.Select(name => Regex.Escape(name) + "|"))}[\w.#]+");
    }

    /// <exception cref="DiagnosticException">A line has something that the language cannot say.</exception>
    public List<DerivationSection> Of(IReadOnlyList<DerivationSection> sections)
    {
        foreach (var line in sections.SelectMany(section => section.Lines).Where(line => line.Kind == LineKind.Definition))
            _definitions[line.Left] = line.Right;
        return [.. sections.Select(own => own with { Lines = [.. own.Lines.Select(Of)], Notes = [.. own.Notes.Select(Note)] })];
    }

    private static IEnumerable<string> Spare(Slot slot) =>
        (Instantiation.IsRange(slot.Set) ? "sr" : "jl").Select(letter => letter.ToString()).Concat(Worksheet.Numbered("i"));

    private static string Quoted(string member) => $"\"{member.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    private DerivedLine Of(DerivedLine line)
    {
        _inUse = [];
        var slots = FreeIn(line.Kind == LineKind.Constraint ? null : line.Left, line.Right, line.When);
        _inUse = [.. slots];
        var (left, right, when) = (
            line.Kind == LineKind.Constraint ? line.Left : Spelt(line.Left),
            Spelt(line.Right),
            line.When is null ? null : Spelt(line.When)
        );

        // A constraint has been narrowed by its author.
        var ends = line.Kind is LineKind.Constraint or LineKind.Definition ? [] : Ends(line.Left + " " + line.Right, slots);
        List<string> conditions = [.. ends, .. when is null ? [] : new[] { ends.Count > 0 ? $"({when})" : when }];
        return line with
        {
            Left = left,
            Right = right,
            When = conditions.Count > 0 ? string.Join(" and ", conditions) : null,
            Over = [.. slots.Select(slot => (_indices[slot], slot.Set.Name))],
        };
    }

    /// <summary>The conditions that keep a shifted subscript in its set.</summary>
    private List<string> Ends(string text, List<Slot> free) =>
        [
            .. (
                from match in _symbols.Matches(text)
                let instance = _generic.Members.Instances.GetValueOrDefault(match.Value)
                where instance is { Declaration.Statement: not SetSyntax }
                from own in _generic.Members.SetsOf(instance.Declaration.Statement).Zip(instance.Subscripts)
                let member = own.Second as RunningMember
                where member is { Offset: not 0 } && free.Contains(member.Slot)
                let ends = ((SetSyntax)own.First.Statement).Ends!.Value
                select $"{Spelt(member)} {(member.Offset < 0 ? ">=" : "<=")} "
                    + Clauses.OneLine((member.Offset < 0 ? ends.First : ends.Last).Location)
            ).Distinct(),
        ];

    private string Note(string note) => string.Join('`', note.Split('`').Select((part, i) => i % 2 == 0 ? part : Spelt(part)));

    private string Spelt(string generic) => _symbols.Replace(generic, symbol => Spelt(Symbol.Of(symbol.Value)));

    private string Spelt(Total total)
    {
        // The generic model uses one index for every sum over a set, which would hide the same index outside the sum.
        var (outer, hidden) = (_inUse, total.Inner.Where(_inUse.Contains).ToDictionary(slot => slot, slot => _indices[slot]));
        foreach (var slot in hidden.Keys)
            _indices[slot] = Spare(slot).Except(_reader.Sheet.TakenNames).Except(_indices.Values).First();
        _inUse = [.. outer, .. total.Inner];
        var over = string.Join(", ", total.Inner.Select(slot => $"{_indices[slot]} in {slot.Set.Name}"));
        var (term, when) = (Spelt(_reader.Print(total.Term)), total.When == Truth.True ? "" : " when " + Spelt(_reader.Print(total.When)));
        _inUse = outer;
        foreach (var (slot, name) in hidden)
            _indices[slot] = name;
        return total is { Function: "sum", Inner: [var only] } && term + when == "1"
            ? $"count({only.Set.Name})"
            : $"{total.Function}({term} for {over}{when})";
    }

    private string Spelt(Symbol symbol)
    {
        Work.Spend();
        if (_totals[symbol] is { } total)
            return Spelt(total);
        if (SlotsOf(symbol.Name) is [_, ..] slots)
            return $"{symbol.Name}[{string.Join(", ", slots.Select(own => _indices[own]))}]";
        if (symbol.Name[^1] != ']' || !_generic.Members.Instances.TryGetValue(symbol.Name, out var instance))
            return symbol.Name.Contains('#') ? $"({Spelt(_reader.Print(_reader.Shortening.Bare(_generic[symbol.Name])))})" : symbol.Name;

        // A set at a member stands for that member's number.
        return (instance.Declaration.Statement, instance.Subscripts) switch
        {
            (SetSyntax, [NamedMember member]) => member.Name,
            (SetSyntax, [RunningMember { Offset: 0 } member]) => Spelt(member),
            (SetSyntax, [var member]) => $"({Spelt(member)})",
            _ => $"{symbol.Name.Split('[')[0]}[{string.Join(", ", instance.Subscripts.Select(Spelt))}]",
        };
    }

    private string Spelt(Subscript subscript) =>
        subscript switch
        {
            RunningMember { Offset: 0 } own => _indices[own.Slot],
            RunningMember own => FormattableString.Invariant($"{_indices[own.Slot]} {own.Offset:+ 0;- 0}"),
            NamedMember own => Quoted(own.Name),
            _ => Spelt(_reader.Print(_reader.Shortening.Bare(_generic[((ComputedMember)subscript).Definition]))),
        };

    private List<Slot> SlotsOf(string coined) =>
        _coined.GetValueOrDefault(coined) ?? (_definitions.TryGetValue(coined, out var text) ? _coined[coined] = FreeIn(text) : []);

    private List<Slot> FreeIn(params string?[] texts) =>
        [.. _indices.Keys.ToList().Intersect([.. texts.OfType<string>().Select(text => Typesetter.Parse(Spelt(text))).SelectMany(Free)])];

    private IEnumerable<Slot> Free(ExpressionSyntax syntax) =>
        syntax switch
        {
            NameSyntax { Location.Text: ['"', ..] } => [],
            NameSyntax { Subscripts.Count: 0 } name => _indices.Keys.Where(own => _indices[own] == name.Name),
            ReductionSyntax total => total
                .Children.SelectMany(Free)
                .Where(slot => total.Over.Indices.All(index => index.Name!.Name != _indices[slot])),
            _ => syntax.Children.SelectMany(Free),
        };
}
