using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>A study's indexed model, ready to run, with its tables and settings read. Threads may share it once it is made.</summary>
internal sealed class IndexedSetup
{
    private readonly IndexedRestrictions _inherited;
    private readonly List<(Setting Setting, bool IsGrid)> _held;
    private readonly List<(string Name, string[] Members)> _relaxed;

    /// <param name="study">The study.</param>
    /// <param name="note">Receives how the tables were read.</param>
    /// <param name="wanted">Names to report. Those that are plain definitions become outputs.</param>
    public IndexedSetup(Study study, Action<string>? note, params IEnumerable<string> wanted)
    {
        (Source, Diagnostics) = (study.Source, study.Source.Errors());
        ModelException.ThrowIfAny(Diagnostics);
        var start = study.IndexedStart;
        var model = (start?.Runner as IndexedEngine)?.Model.Source ?? Source.Declarations;
        List<StatementSyntax> additions =
        [
            .. study.When.Distinct().Select(Constraint),
            .. Setup.Outputs(wanted.Select(name => MemberName.Parse(name).Family), model),
        ];
        var compiled = IndexedModel.Compile(additions.Count > 0 ? model.With(additions, Diagnostics) : model, Diagnostics);
        ModelException.ThrowIfAny(Diagnostics);
        Engine = new(Source, compiled!);

        var tables = new SetTables(model, Shape, Diagnostics) { Tell = note, IsOnDisk = Source.Files.IsOnDisk };
        Data = tables.Read(Replacements(study.Tables), start is null ? null : Shape.Adopt(start.Data));
        _inherited = start?.IndexedRestrictions ?? IndexedRestrictions.None;
        ModelException.ThrowIfAny(Diagnostics);
        Inputs = [.. Source.Files.Paths, .. tables.Paths];
        var settings = Read("--set", study.Set, NameKind.Parameter);
        Data = settings.Aggregate(Data, (data, setting) => data.With(setting.Of(Values(setting, null, isList: false))));
        _held =
        [
            .. Read("--fix", study.Fix, NameKind.Decision).Select(own => (own, false)),
            .. Read("--grid", study.Grid, NameKind.Decision, "NAME=LIST").Select(own => (own, true)),
        ];
        _relaxed = [.. study.Relax.Select(MemberName.Parse).Select(name => Relaxed(name, model))];
        Given = [.. settings.Concat(_held.Select(own => own.Setting)).Select(own => own.Text)];
    }

    public ChosenModel Source { get; }
    public DiagnosticBag Diagnostics { get; }
    public LoadedIndexedModel Engine { get; }
    public IndexedShape Shape => Engine.Shape;

    /// <summary>The members, with the values of <see cref="Study.Set"/>.</summary>
    public IndexedData Data { get; }

    /// <summary>The names that are set, held or given a grid.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>The files that the model and its members were read from.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The <see cref="Data"/> for one thread. It is refused if it does not fit the model.</summary>
    public Valuation Load() => Engine.Located(() => Engine.Load(Data));

    /// <summary>An option's items, with those for every member before those for one.</summary>
    public List<Setting> Read(string option, IEnumerable<string> texts, NameKind kind, string form = "NAME=VALUE")
    {
        var all = new List<Setting>();
        foreach (var text in texts)
        {
            // A member's name may have an equals sign.
            var at = text.IndexOf(
                '=',
                text.IndexOf('[') is >= 0 and var open && open < text.IndexOf('=') ? Math.Max(text.IndexOf(']'), 0) : 0
            );
            if (at <= 0)
                throw new ModelException($"{option} takes {form}, and '{text}' is not of that form.");
            var name = MemberName.Parse(text[..at]);
            var assignment = Assignment.ReadAll(option, [name.Family + text[at..]], Source.Declarations, kind, form)[0];
            var setting = new Setting(
                Shape.Find(assignment.Name, FamilyKind.Parameter) ?? Shape.Find(assignment.Name, FamilyKind.Decision)!,
                name,
                assignment,
                all.Count
            );
            all.Add(
                all.Exists(earlier => earlier.Text == setting.Text)
                    ? throw new ModelException($"{option}: '{setting.Text}' is given twice.")
                    : setting
            );
        }

        return [.. all.OrderBy(own => own.Name.Subscripts is not null)];
    }

    public IndexedRestrictions RestrictionsAt(Valuation data)
    {
        var given = _held.ToLookup(own => own.IsGrid, own => own.Setting.Of(Values(own.Setting, data, own.IsGrid)));
        if (given[true].FirstOrDefault(grid => data.Extent.Select(grid.Family, grid.Members).Count > 1) is { } whole)
            throw new ModelException(
                $"--grid: '{whole.Family}' has a value for each member. Name one, as in {data.Extent.NameOf(whole.Family, 0)}."
            );
        return new()
        {
            Fixed = [.. _inherited.Fixed.Select(Shape.Adopt), .. given[false]],
            Grids = [.. _inherited.Grids.Select(Shape.Adopt), .. given[true]],
            Relaxed = [.. _inherited.Relaxed, .. _relaxed],
        };
    }

    /// <summary>The value of a setting, or those of its list. It may use the parameters if there is data.</summary>
    public double[] Values(Setting setting, Valuation? data, bool isList)
    {
        var errors = new DiagnosticBag();
        var parts = isList
            ? setting.Assignment.Grid()
            : [new(setting.Assignment.NameSyntax.Location, setting.Assignment.Formula(), null, null)];
        var values = Engine.Located(() => IndexedConstants.Of(Source.Declarations, data, parts, errors));
        ModelException.ThrowIfAny(errors);
        return values;
    }

    private static StatementSyntax Constraint(string condition)
    {
        var own = Assignment.Parse(new("--when", condition), Parser.ParseCondition);
        return new RequireSyntax(own.Location, new(own.Location, $"when {own.Location.Text}"), own.Condition) { Over = own.Over };
    }

    private (string, string[]) Relaxed(MemberName name, Declarations model) =>
        Shape.Find(NameKind.Constraint.Require(name.Family, model, "--relax"), FamilyKind.Constraint) is { } family
            ? (family.Name, name.Members(family.Slots.Length))
            : (name.Family, []);

    private Dictionary<string, (string, Tables.TableOptions)> Replacements(IReadOnlyDictionary<string, DataFile> tables)
    {
        var replacements = new Dictionary<string, (string, Tables.TableOptions)>();
        foreach (var (written, file) in tables)
        {
            var name = NameKind.Set.Require(written, Source.Declarations, "--table");
            if (Shape.Find(name, FamilyKind.Set)!.IsRange)
                throw new ModelException($"--table: '{name}' is a range of whole numbers, which its ends give.");
            replacements[name] = (file.Path, TableRows.OptionsOf(file, Source.Declarations));
        }

        return replacements;
    }

    /// <summary>The model with these members and settings.</summary>
    public IModel Instance() =>
        Engine.Located(() =>
        {
            var (data, instance) = (new Valuation(Shape, Data), IndexedInstance.Of(Engine, Data));
            var restrictions = RestrictionsAt(data);
            var held = restrictions.Fixed.Aggregate(
                (IModel)instance,
                (model, own) => model.Fix(NameOf(own.Family.Name, own.Members), own.Values[0])
            );
            var listed = restrictions.Grids.Aggregate(held, (model, own) => model.Grid(NameOf(own.Family.Name, own.Members), own.Values));
            return restrictions.Relaxed.Aggregate(listed, (model, own) => model.Relax(NameOf(own.Name, own.Members)));
        });

    private static string NameOf(string family, string[] members) =>
        members.Length == 0 ? family : $"{family}[{string.Join(",", members)}]";

    /// <summary>An option's NAME=VALUE, where the name may be one member's.</summary>
    internal sealed record Setting(Family Family, MemberName Name, Assignment Assignment, int Place)
    {
        public string Text => NameOf(Family.Name, Name.Members(Family.Slots.Length));

        public Given Of(params double[] values) => Name.Of(Family, values);
    }
}
