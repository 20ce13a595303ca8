using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Gathers what the templates need to write a model's class.</summary>
internal sealed class CSharpEmitter
{
    private static readonly string[] Spans = ["values", "gradients", "hessians"];

    private readonly CompiledModel _compiled;
    private readonly Model _model;
    private readonly ClassNames _names;
    private readonly Methods _methods;
    private readonly List<string> _decisions;

    private CSharpEmitter(CompiledModel compiled)
    {
        (_compiled, _model, _names) = (compiled, compiled.Model, new(compiled.Model));
        _methods = new(compiled, _names);
        _decisions = [.. _model.Decisions.Select(decision => _names.OfVariable(decision.Name))];
    }

    /// <summary>
    /// The class, and its vector code in a file for each kind of vector. Loops run one point at a time, so they have none.
    /// </summary>
    public static IReadOnlyList<GeneratedFile> Emit(CompiledModel compiled, string @namespace) =>
        new CSharpEmitter(compiled).Emit(@namespace);

    private static string Summary(string? description, string otherwise) =>
        Literals.Sentence(string.IsNullOrWhiteSpace(description) ? otherwise : description!);

    private static string Flags(string type, IEnumerable<(bool IsSet, string Name)> flags) =>
        string.Join(
            " | ",
            flags.Where(flag => flag.IsSet).Select(flag => flag.Name).DefaultIfEmpty("None").Select(name => $"Epq::{type}.{name}")
        );

    private static string Signs(Sign signs) =>
        signs == Sign.Any
            ? "Epq::Signs.Any"
            : Flags("Signs", new[] { Sign.Negative, Sign.Zero, Sign.Positive }.Select(sign => (signs.HasFlag(sign), sign.ToString())));

    private List<GeneratedFile> Emit(string @namespace)
    {
        var scope = _names.Variables.Inner();
        var spans = _decisions.ConvertAll(decision => scope.Claim(decision.TrimStart('@') + "Span"));
        var kernels = new[] { ("Value", _compiled.Value), ("Gradient", _compiled.Gradient), ("Hessian", _compiled.Hessian) }
            .Select((kernel, order) => Kernel(kernel.Item1, order, kernel.Item2))
            .ToList();
        var hasVectors = HasVectorForm(_compiled.Hessian);
        var header = new
        {
            Namespace = @namespace.Length == 0
                ? null
                : string.Join(".", @namespace.Split('.').Select(part => Identifiers.Escape(part.TrimStart('@')))),
            _names.Class,
            Source = UserText.Escape(_model.Location.File.Path.Split('/', '\\').Last()),
            Kernels = kernels,
            Decisions = _model.Decisions.Select((decision, i) => Describe(decision, spans[i])).ToList(),
        };

        List<GeneratedFile> files = [new($"{_model.Name}.g.cs", Templates.Render("Model", header, Members(hasVectors)))];
        if (hasVectors)
        {
            files.Add(
                new(
                    $"{_model.Name}.Vector512.g.cs",
                    Templates.Render("Vectors", header, new { Simd = "Runtime.Intrinsics.Vector512", Suffix = "512" })
                )
            );
            files.Add(
                new($"{_model.Name}.Vector.g.cs", Templates.Render("Vectors", header, new { Simd = "Numerics.Vector", Suffix = "Vector" }))
            );
        }

        return files;
    }

    private bool HasVectorForm(StraightLineProgram program) =>
        program
            .FixedValues(_compiled.ParameterCount)
            .Zip(program.Instructions, (isFixed, instruction) => isFixed || instruction.Body is null)
            .All(isFine => isFine);

    private object Members(bool hasVectors)
    {
        List<string> solverInputs =
        [
            .. _decisions,
            .. _compiled.Regimes.Sides.Select((_, i) => FormattableString.Invariant($"sides[{i}]")),
        ];
        var baselines = _model.Baselines.ToDictionary(baseline => baseline.Name, baseline => _names.Members.Claim("Solve" + baseline.Name));
        var feasible = _methods.Write(_compiled.Feasible, _decisions, Dialect.Scalar);
        var bounds = _methods.Write(_compiled.Bounds, _decisions, Dialect.Scalar);
        var rows = _methods.Write(_compiled.Rows, solverInputs, Dialect.Scalar);
        var rowDerivatives = _methods.Write(_compiled.RowDerivatives, solverInputs, Dialect.Scalar);
        var indexed = _compiled.Regimes.Indexed;
        var terms = indexed.All.Count == 0 ? null : _methods.Write(_compiled.Terms, [.. _decisions, "index"], Dialect.Scalar);
        var held = _methods.Write(_compiled.Held, _decisions, Dialect.Scalar).Results;
        var outputs = _model.Outputs.Select((output, i) => Describe(output, i, baselines, held)).ToList();
        var parameters = _model.Parameters.Select(Describe).ToList();
        var (assumptions, setup) = _methods.WriteConstructor();
        return new
        {
            Summary = Summary(_model.Description, $"The model {_model.Name}"),
            Objective = new
            {
                Member = _names.OfResult(_model.Objective.Name),
                Name = Literals.Xml(_model.Objective.Name),
                Summary = Summary(_model.Objective.Description, "The objective"),
            },
            _model.Objective.Maximize,
            HasVectors = hasVectors,
            _names.StoppedAtLimit,
            Cancellation = _names.Variables.Inner().Claim("cancellation"),
            Listing = Listing(),
            Baselines = outputs.Where((_, i) => _model.Outputs[i].Held is not null).ToList(),
            Parameters = parameters,
            AssumptionLines = assumptions.Lines,
            Assumptions = _model.Assumptions.Select((assumption, i) => Describe(assumption, assumptions.Results[i])).ToList(),
            _methods.Fields,
            Setup = setup,
            Feasible = feasible,
            Bounds = bounds,
            Rows = rows,
            RowDerivatives = rowDerivatives,
            Terms = terms,
            IndexedSwitches = indexed
                .All.Select((_, i) => $"new({Signs(indexed.SignsLike(i, Sign.Positive))}, {Signs(indexed.SignsLike(i, Sign.Negative))})")
                .ToList(),
            Outputs = outputs,
            Constraints = _model
                .Constraints.Select(constraint => new { Name = UserText.Escape(constraint.Name), Signs = Signs(constraint.Signs) })
                .ToList(),
            Regimes = _compiled.Regimes.All.Select(regime => string.Join(", ", regime.Select(Signs))).ToList(),
            Loops = _methods.Context.Loops.All.ToList(),
        };
    }

    private object Listing()
    {
        return new
        {
            Field = _names.Members.Claim("NamesAndDescriptions"),
            Model = Entry(_model.Name, _model.Description),
            Objective = Entry(_model.Objective.Name, _model.Objective.Description),
            Parameters = _model.Parameters.Select(own => Entry(own.Name, own.Description)).ToList(),
            Decisions = _model.Decisions.Select(own => Entry(own.Name, own.Description)).ToList(),
            Constraints = _model.Constraints.Select(own => Entry(own.Name, own.Description)).ToList(),
            Outputs = _model.Outputs.Select(own => Entry(own.Name, own.Description)).ToList(),
        };

        static string Entry(string name, string? description) =>
            $"new({Literals.String(name)}, {(description is null ? "null" : Literals.String(description))})";
    }

    /// <summary>The objective with its derivatives up to an order, and for each result its member and its place in a batch.</summary>
    private object Kernel(string name, int order, StraightLineProgram program)
    {
        var continuous = _compiled.Continuous.Select(decision => decision.Name).ToList();
        var members = new Identifiers();
        var pairs = continuous.SelectMany((x, i) => continuous.Skip(i).Select(y => (x, y)));
        var entries = new[] { (Member: "Value", Summary: "The objective.", Span: "values", Block: 0) }
            .Concat(continuous.Select((x, i) => (members.Claim($"d_{x}"), $"The derivative in {x}.", "gradients", i)))
            .Concat(
                pairs.Select(
                    (p, i) =>
                        (
                            members.Claim($"d2_{p.x}_{p.y}"),
                            $"The second derivative in {(p.x == p.y ? p.x : $"{p.x} and {p.y}")}.",
                            "hessians",
                            i
                        )
                )
            )
            .Take(program.Outputs.Count)
            .Select(entry => new
            {
                Member = entry.Item1,
                Summary = entry.Item2,
                Span = entry.Item3,
                Block = entry.Item4,
            })
            .ToList();
        return new
        {
            Name = name,
            Order = order,
            Entries = entries,
            Spans = Spans.Take(order + 1).Select(span => new { Name = span, Blocks = entries.Count(entry => entry.Span == span) }).ToList(),
            Operations = program.OperationsPerPoint(_compiled.ParameterCount),
            Scalar = _methods.Write(program, _decisions, Dialect.Scalar),
            Vector = HasVectorForm(_compiled.Hessian) ? _methods.Write(program, _decisions, VectorDialect.Instance) : null,
        };
    }

    private object Describe(Parameter parameter) =>
        new
        {
            Name = Literals.String(parameter.Name),
            Member = _names.OfParameter(parameter.Name),
            Variable = _names.OfVariable(parameter.Name),
            Summary = Summary(parameter.Description, $"The parameter {parameter.Name}"),
            Default = _methods.Expression(parameter.Default),
        };

    private object Describe(Decision decision, string span) =>
        new
        {
            Member = _names.OfResult(decision.Name),
            Variable = _names.OfVariable(decision.Name),
            Span = span,
            Summary = Summary(decision.Description, $"The decision {decision.Name}"),
            decision.IsInteger,
            Traits = Flags(
                "DecisionTraits",
                [
                    (decision.Range.LowerOpen, "LowerOpen"),
                    (decision.Range.UpperOpen, "UpperOpen"),
                    (decision.IsInteger, "Whole"),
                    (_compiled.IsDiscrete(decision), "Discrete"),
                ]
            ),
        };

    private object Describe(Assumption assumption, string condition) =>
        new
        {
            Text = Literals.String(assumption.Text),
            Condition = condition,
            Values = assumption
                .Condition.Symbols.OrderBy(symbol => symbol.Name, StringComparer.Ordinal)
                .Select(symbol => $"({Literals.String(symbol.Name)}, {_names.OfVariable(symbol.Name)})")
                .ToList(),
        };

    private object Describe(Output output, int index, IReadOnlyDictionary<string, string> baselines, IReadOnlyList<string> held)
    {
        var names = _model.Baselines.Select(baseline => baseline.Name).ToList();
        var program = DeadCode.Remove(_compiled.Outputs with { Outputs = [_compiled.Outputs.Outputs[index]] });
        var method = output.Held is null
            ? _names.Members.Claim("Compute" + char.ToUpperInvariant(output.Name[0]) + output.Name.Substring(1))
            : baselines[output.Name];
        var used = names.Where(name => output.Value.DependsOn(Symbol.Of(name))).ToList();
        var given = used.ConvertAll(name => FormattableString.Invariant($"baselines[{names.IndexOf(name)}]"));
        var call =
            $"this.{method}({string.Join(", ", _decisions.Select((_, i) => FormattableString.Invariant($"point[{i}]")).Concat(given))})";
        return new
        {
            Member = _names.OfResult(output.Name),
            Method = method,
            AtPoint = output.Held is not null ? given[0]
            : output.Value.IsCondition ? string.Concat(given.Select(value => $"double.IsNaN({value}) ? double.NaN : ")) + $"{call} ? 1 : 0"
            : call,
            Summary = Summary(output.Description, $"The output {output.Name}"),
            output.Value.IsCondition,
            Held = output.Held is null
                ? null
                : _model.Decisions.Zip(held.Skip(names.IndexOf(output.Name) * _decisions.Count), Hold).ToList(),
            Baselines = used.ConvertAll(name => new { Variable = _names.OfVariable(name), Member = _names.OfResult(name) }),
            Body = _methods.Write(program, [.. _decisions, .. names.Select(_names.OfVariable)], Dialect.Scalar),
        };

        string Hold(Decision decision, string value) =>
            output.Held.ContainsKey(decision.Symbol) ? $"Epq::Arguments.HeldByBaseline({value})" : value;
    }
}
