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
        "EqualityContract",
        "PrintMembers",
        "Deconstruct",
    ];

    private static readonly string[] OfTheClass =
    [
        "Parameters",
        "FirstOrder",
        "SecondOrder",
        "Solution",
        "Inputs",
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

    private readonly Dictionary<string, string> _members = [];
    private readonly Dictionary<string, string> _variables = [];

    public ClassNames(Model model)
    {
        Members = new([.. OfEveryType, .. OfTheClass, .. Dialect.BareNames]);
        Class = Members.Claim(model.Name);

        var parameters = new Identifiers([.. OfEveryType, "Parameters"]);
        var solution = new Identifiers([.. OfEveryType, "Solution", "Status", "Reason", "_model"]);
        foreach (var parameter in model.Parameters)
            _members[parameter.Name] = parameters.Claim(parameter.Name);
        foreach (
            var name in model
                .Decisions.Select(decision => decision.Name)
                .Append(model.Objective.Name)
                .Concat(model.Outputs.Select(output => output.Name))
        )
            _members["." + name] = solution.Claim(name);

        // Older classes gave this name to the model, so there the model keeps it.
        StoppedAtLimit = solution.Claim(nameof(StoppedAtLimit));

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
    }

    public string Class { get; }

    /// <summary>The member of a solution that says whether its search stopped early.</summary>
    public string StoppedAtLimit { get; }

    /// <summary>The scope of the class's private members.</summary>
    public Identifiers Members { get; }

    /// <summary>The scope that every method starts from. Only fields start with an underscore, so no variable hides one.</summary>
    public Identifiers Variables { get; }

    public string OfParameter(string name) => _members[name];

    public string OfResult(string name) => _members["." + name];

    public string OfVariable(string name) => _variables[name];
}
