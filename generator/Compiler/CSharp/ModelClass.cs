using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>What the templates of one model's class share.</summary>
internal sealed class ModelClass
{
    public ModelClass(CompiledModel compiled, string @namespace)
    {
        (Compiled, Names) = (compiled, new(compiled.Model, isGlobal: @namespace.Length == 0));
        Methods = new(compiled, Names);
        Decisions = [.. Model.Decisions.Select(decision => Names.OfVariable(decision.Name))];
    }

    public CompiledModel Compiled { get; }
    public Model Model => Compiled.Model;
    public ClassNames Names { get; }
    public Methods Methods { get; }

    /// <summary>The variable of each decision.</summary>
    public IReadOnlyList<string> Decisions { get; }

    /// <summary>Whether the objective needs a loop at each point. Loops take only the platform's preferred vector.</summary>
    public bool HasLoops => Compiled.Hessian.LoopsAtEachPoint(Compiled.ParameterCount);

    /// <summary>The decisions as a method declares them.</summary>
    public string Arguments => Commas(Decisions, (x, _) => $"double {x}");

    /// <summary>The decisions as the entries of an array or span named point.</summary>
    public IEnumerable<string> FromPoint => Each(Decisions, (_, i) => $"point[{i}]");

    public IEnumerable<string> DecisionDocs =>
        Each(Model.Decisions, (decision, i) => $"/// <param name=\"{Decisions[i].TrimStart('@')}\">{Summary(decision)}</param>");

    public static string Summary(string? description, string otherwise) =>
        Literals.Sentence(string.IsNullOrWhiteSpace(description) ? otherwise : description!);

    public static string Summary(Decision decision) => Summary(decision.Description, $"The decision {decision.Name}");

    /// <summary>A program in scalars, whose inputs are the parameters, the decisions and then any others.</summary>
    public Body Write(StraightLineProgram program, string purpose, params IEnumerable<string> moreInputs) =>
        Methods.Write(program, purpose, [.. Decisions, .. moreInputs], Dialect.Scalar);
}
