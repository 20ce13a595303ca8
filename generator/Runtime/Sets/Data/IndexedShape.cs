using System.ComponentModel;
using System.Globalization;

namespace ImperfectEpq.Runtime;

/// <summary>A straight-line program of an indexed model, generated or interpreted. An instance serves one thread.</summary>
/// <param name="inputs">What it reads.</param>
/// <param name="outputs">Receives what it computes.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void Kernel(ReadOnlySpan<double> inputs, Span<double> outputs);

/// <summary>
/// The structure of an indexed model, which does not depend on its members. It is read from the listing that the compiler writes: a
/// line for each slot, family, pattern and row, with a word and then fields of the form key=value, all parted by tabs. Generated
/// code holds listings, so the meaning of a field can never change.
/// </summary>
internal sealed class IndexedShape
{
    private readonly List<Family> _families = [];
    private readonly List<Slot> _slots = [];
    private readonly List<Pattern> _patterns = [];
    private readonly Func<int, Kernel> _kernel;

    /// <param name="listing">The listing. Families and slots are named in it by their places among their kind, from zero.</param>
    /// <param name="kernel">Makes the kernel of a given number.</param>
    public IndexedShape(string listing, Func<int, Kernel> kernel)
    {
        _kernel = kernel;
        Line[] lines = [.. listing.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(text => new Line(text.Split('\t')))];
        var declared = Array.FindAll(lines, line => line.Word is not ("model" or "slot" or "pattern" or "row"));
        _families.AddRange(declared.Select((line, id) => new Family(id, Enum.Parse<FamilyKind>(line.Word, true), line["name"] ?? "")));
        _slots.AddRange(lines.Where(line => line.Word == "slot").Select((line, id) => new Slot(id, line["name"]!, Find(line["set"])!)));
        foreach (var (family, line) in _families.Zip(declared))
            Describe(family, line);
        foreach (var line in lines.Where(line => line.Word is "pattern" or "row"))
            AddToPatterns(line);
        (Name, Description, Maximize, Obstacle) = (lines[0]["name"]!, lines[0]["about"], lines[0].Has("maximize"), lines[0]["obstacle"]);
    }

    public string Name { get; }
    public string? Description { get; }
    public bool Maximize { get; }

    /// <summary>Why the model has no patterns, as a clause; null when it has them.</summary>
    public string? Obstacle { get; }

    public IReadOnlyList<Family> Families => _families;
    public IReadOnlyList<Pattern> Patterns => _patterns;
    public int SlotCount => _slots.Count;
    public Family Objective => _families.Find(family => family.Kind == FamilyKind.Objective)!;

    /// <summary>The families of a kind that the model itself declares.</summary>
    public IEnumerable<Family> Declared(FamilyKind kind) => _families.Where(family => family.Kind == kind && !family.IsImplied);

    public Family? Find(string name, FamilyKind kind) => _families.Find(family => family.Kind == kind && family.Name == name);

    /// <summary>What was given to a variant of this model, for the families of the same names here.</summary>
    public IndexedData Adopt(IndexedData data) =>
        new(
            data.Tables.ToDictionary(
                own => Twin(own.Key),
                own =>
                    own.Value with
                    {
                        Columns = own
                            .Value.Columns.Where(column => Has(column.Key))
                            .ToDictionary(column => Twin(column.Key), column => column.Value),
                    }
            ),
            [.. data.Settings.Where(own => Has(own.Family)).Select(Adopt)]
        );

    /// <inheritdoc cref="Adopt(IndexedData)"/>
    public Given Adopt(Given given) => given with { Family = Twin(given.Family) };

    public Kernel NewKernel(int number) => _kernel(number);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private bool Has(Family other) => Find(other.Name, other.Kind) is not null;

    private Family Twin(Family other) => Find(other.Name, other.Kind)!;

    private Family? Find(string? id) => id is null ? null : _families[Number(id)];

    private void Describe(Family family, Line line)
    {
        family.Description = line["about"];
        (family.Place, family.Kernel) = (Number(line["at"] ?? "0"), Number(line["kernel"] ?? "-1"));
        (family.Slots, family.Inner) = (SlotsOf(line, "over"), SlotsOf(line, "inner"));
        (family.Inputs, family.Lengths, family.Members) = (ReferencesOf(line, "input"), line.Numbers("lengths"), [.. line.All("member")]);
        (family.Default, family.Lower, family.Upper) = (Find(line["default"]), Find(line["lower"]), Find(line["upper"]));
        (family.Traits, family.Signs) = ((DecisionTraits)Number(line["traits"] ?? "0"), (Signs)Number(line["signs"] ?? "0"));
        (family.Varies, family.IsCondition, family.IsImplied) = (line.Has("varies"), line.Has("condition"), line.Has("implied"));
        family.Held = line.Has("holds") ? [.. ReferencesOf(line, "holds").Zip(line.All("value").Select(id => Find(id)!))] : null;
    }

    private void AddToPatterns(Line line)
    {
        if (line.Word == "row")
        {
            var pairs = line.Numbers("hessian").Chunk(2).Select(pair => (pair[0], pair[1]));
            var target = Find(line["target"]);
            _patterns[^1]
                .Rows.Add(
                    new(target, line.Numbers("gradient"), [.. pairs]) { Signs = target?.Signs ?? (Signs)Number(line["signs"] ?? "7") }
                );
            return;
        }

        Signs[][] regimes = [.. line.All("regime").Select(regime => regime.Select(digit => (Signs)(digit - '0')).ToArray())];
        var (data, variables) = (ReferencesOf(line, "data"), ReferencesOf(line, "variable"));
        foreach (var k in line.Numbers("discrete"))
            variables[k].Family.Traits |= DecisionTraits.Discrete;
        _patterns.Add(new(SlotsOf(line, "over"), data, variables, Number(line["values"]!), Number(line["jets"]!), regimes));
    }

    private Slot[] SlotsOf(Line line, string key) => Array.ConvertAll(line.Numbers(key), id => _slots[id]);

    // A reference is its family, its place and its subscripts, parted by spaces.
    private Reference[] ReferencesOf(Line line, string key) =>
        [
            .. line.All(key)
                .Select(text => text.Split(' '))
                .Select(parts => new Reference(Find(parts[0])!, [.. parts.Skip(2).Select(SubscriptOf)], Number(parts[1]))),
        ];

    private Subscript SubscriptOf(string text) =>
        text.Split(':') switch
        {
            ["slot", var slot, var offset] => new(_slots[Number(slot)], Number(offset)),
            ["member", var member] => new(null, Member: Uri.UnescapeDataString(member)),
            var parts => new(null, Computed: Find(parts[1])),
        };

    private sealed class Line(string[] fields)
    {
        public string Word => fields[0];

        public string? this[string key] => All(key).FirstOrDefault();

        public bool Has(string key) => this[key] is not null;

        public IEnumerable<string> All(string key) =>
            fields.Where(own => own.StartsWith(key + "=", StringComparison.Ordinal)).Select(own => own[(key.Length + 1)..]);

        public int[] Numbers(string key) => [.. (this[key] ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number)];
    }
}
