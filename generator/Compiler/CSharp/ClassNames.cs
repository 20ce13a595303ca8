using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The identifiers of a generated class. The model's names come first; one that C# or the API has taken gets an underscore.
/// </summary>
internal sealed class ClassNames
{
    private static readonly string[] OfEveryType =
    [
        "Equals",
        "GetHashCode",
        "ToString",
        "GetType",
        "MemberwiseClone",
        "Finalize",
        "ReferenceEquals",
        "Clone",
        .. Identifiers.WithAccessors("EqualityContract"),
        "op_Equality",
        "op_Inequality",
        "PrintMembers",
        "Deconstruct",
    ];

    private static readonly string[] OfTheClass =
    [
        "Parameters",
        "FirstOrder",
        "SecondOrder",
        "Solution",
        .. Identifiers.WithAccessors("Inputs"),
        "Value",
        "Gradient",
        "Hessian",
        "IsFeasible",
        "Solve",
        "SolveWith",
        "SolveAll",
        "FromValues",
        "Structure",
        "Value512",
        "Gradient512",
        "Hessian512",
        "ValueVector",
        "GradientVector",
        "HessianVector",
        "var",
        "dynamic",
        "nint",
        "nuint",
    ];

    // A class outside every namespace would collide with these namespaces and aliases.
    private static readonly string[] OfTheGlobalNamespace = ["System", "Microsoft", "ImperfectEpq", "Epq", "Sys"];

    private readonly Dictionary<string, string> _members = [];
    private readonly Dictionary<string, string> _spans = [];
    private readonly Dictionary<string, string> _variables = [];

    public ClassNames(Model model, bool isGlobal)
    {
        Members = ScopeOfClass(isGlobal);
        Class = Members.Claim(model.Name);
        InputsField = Members.Claim("_inputs");

        var parameters = ScopeOfRecord("Parameters");
        var solution = ScopeOfRecord([
            "Solution",
            "_model",
            .. Identifiers.WithAccessors("Status"),
            .. Identifiers.WithAccessors("Reason"),
        ]);
        foreach (var parameter in model.Parameters)
            _members[parameter.Name] = parameters.ClaimProperty(parameter.Name);
        Keys = ConfigurationKeys.Of([.. model.Parameters.Select(parameter => OfParameter(parameter.Name))], parameters);
        foreach (
            var name in model
                .Decisions.Select(decision => decision.Name)
                .Append(model.Objective.Name)
                .Concat(model.Outputs.Select(output => output.Name))
        )
            _members["." + name] = solution.ClaimProperty(name);

        // Older classes gave this name to the model, so there the model keeps it.
        StoppedAtLimit = solution.ClaimProperty(nameof(StoppedAtLimit));
        ReadField = solution.Claim("_read");

        // The arguments and locals that the templates name.
        Variables = new([
            .. Dialect.BareNames,
            "values",
            "gradients",
            "hessians",
            "parameters",
            "point",
            "sides",
            "rows",
            "count",
            "index",
            "local",
            "nameof",
            "_",
        ]);
        foreach (
            var name in model
                .Decisions.Select(d => d.Name)
                .Concat(model.Parameters.Select(p => p.Name))
                .Concat(model.Baselines.Select(b => b.Name))
        )
            _variables[name] = Variables.Claim(name.TrimStart('_') is { Length: > 0 } bare && name[0] == '_' ? bare + "_" : name);
        foreach (var decision in model.Decisions)
            _spans[decision.Name] = Variables.Claim(_variables[decision.Name].TrimStart('@') + "Span");
    }

    public string Class { get; }

    /// <summary>A second name for each member of the parameters that differs from another only in case.</summary>
    public IReadOnlyDictionary<string, string> Keys { get; }

    /// <summary>The field that holds the parameters.</summary>
    public string InputsField { get; }

    /// <summary>The field of a solution that holds what was read from JSON.</summary>
    public string ReadField { get; }

    /// <summary>The member of a solution that says whether its search stopped early.</summary>
    public string StoppedAtLimit { get; }

    /// <summary>The scope of the class's private members.</summary>
    public Identifiers Members { get; }

    /// <summary>The scope that every method starts from. Only fields start with an underscore, so no variable hides one.</summary>
    public Identifiers Variables { get; }

    public static Identifiers ScopeOfClass(bool isGlobal) =>
        new([.. OfEveryType, .. OfTheClass, .. Dialect.BareNames, .. isGlobal ? OfTheGlobalNamespace : []]);

    public static Identifiers ScopeOfRecord(params string[] taken) => new([.. OfEveryType, .. taken]);

    public string OfParameter(string name) => _members[name];

    public string OfResult(string name) => _members["." + name];

    public string OfVariable(string name) => _variables[name];

    /// <summary>The span that vector code reads a decision from.</summary>
    public string OfSpan(string name) => _spans[name];
}
