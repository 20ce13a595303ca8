using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>EPQ020 to EPQ069: text that parses but is not a model that can be compiled.</summary>
internal static class ModelErrors
{
    public static DiagnosticKind UnknownName { get; } = new("EPQ020", "Unknown name", "'{0}' is not declared.", "{1}");

    public static DiagnosticKind Duplicate { get; } =
        new("EPQ021", "Declared twice", "{0} is already declared on line {1}.", "Remove or rename one of the two.");

    public static DiagnosticKind Cycle { get; } = new("EPQ022", "Circular definition", "These depend on themselves: {0}.", "{1}");

    public static DiagnosticKind NotAFunction { get; } =
        new("EPQ023", "Not a function", "'{0}' is not a function.", "To multiply, write '{0}*(...)'.");

    public static DiagnosticKind Arguments { get; } =
        new("EPQ024", "Wrong arguments", "'{0}' is not used with the right arguments.", "The form is: {1}");

    public static DiagnosticKind NumberExpected { get; } =
        new(
            "EPQ025",
            "Condition used as a number",
            "'{0}' is a condition, and a number is needed here.",
            "To count it, write '(if {0} then 1 else 0)'."
        );

    public static DiagnosticKind ConditionExpected { get; } =
        new(
            "EPQ026",
            "Number used as a condition",
            "'{0}' is a number, and a condition is needed here.",
            "Compare it with something, as in '{0} > 0'."
        );

    public static DiagnosticKind RandomOutsideExpectation { get; } =
        new(
            "EPQ027",
            "Random variable outside E[...]",
            "{0} depends on the random variable '{1}' outside E[...].",
            "Take the mean with E[...], or give '{1}' a value with subs(..., {1} = ...)."
        );

    public static DiagnosticKind NotAllowedToDepend { get; } =
        new("EPQ028", "Dependence not allowed", "{0} cannot depend on '{1}'.", "{2}");

    public static DiagnosticKind NoObjective { get; } =
        new("EPQ029", "No objective", "The model '{0}' has no objective.", "Add 'minimize name = ...' or 'maximize name = ...'.");

    public static DiagnosticKind DefaultBreaksAssumption { get; } =
        new(
            "EPQ030",
            "Defaults break an assumption",
            "The model's own values break the assumption {0}.",
            "Change the values or the assumption."
        );

    public static DiagnosticKind UnknownModel { get; } =
        new("EPQ031", "Unknown model", "There is no model '{0}' in this file, its imports or the shipped models.", "{1}");

    public static DiagnosticKind MissingImport { get; } =
        new(
            "EPQ032",
            "Import not found",
            "The file '{0}' cannot be read.",
            "Give its path relative to this file. In a build, a file outside the project must be listed under AdditionalFiles."
        );

    public static DiagnosticKind NotABase { get; } =
        new(
            "EPQ033",
            "Not a base's formula",
            "{0}",
            "Write 'Base.name' with a model that this one extends and a formula that it declares."
        );

    public static DiagnosticKind NothingToDrop { get; } = new("EPQ034", "Nothing to drop", "No declaration '{0}' is inherited.", "{1}");

    public static DiagnosticKind StaleBaseline { get; } =
        new(
            "EPQ035",
            "Baseline of another objective",
            "The inherited baseline '{0}' measures '{1}', which is no longer the objective.",
            "Write 'drop {0}', with the outputs that use it, or declare it again."
        );

    public static DiagnosticKind NotADecision { get; } = new("EPQ036", "Not a decision", "'{0}' is not a decision of this model.", "{1}");

    public static DiagnosticKind MisplacedInfinity { get; } =
        new(
            "EPQ037",
            "Misplaced inf",
            "'inf' is not a number.",
            "Use it only as an end of a range, an integral or a sum, or as the point of a limit."
        );

    public static DiagnosticKind NoValue { get; } =
        new(
            "EPQ038",
            "Nowhere defined",
            "{0} has no value at any point.",
            "Look for a division by zero, a logarithm or root of a negative number, or an equation with no root in its range."
        );

    public static DiagnosticKind NonlinearOde { get; } =
        new(
            "EPQ039",
            "ODE of another kind",
            "This equation cannot be solved, because {0}.",
            "Write it as I'(t) = f(t)*I(t)^b + g(t)*I(t) or as I'(t) = f(t)*h(I(t)), or give its solution as a function."
        );

    public static DiagnosticKind Divergent { get; } =
        new(
            "EPQ040",
            "Divergent",
            "This has no finite value, because {0}.",
            "Keep the range away from the singularity, or choose another distribution."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind MissingMoment { get; } =
        new("EPQ041", "Moment not given", "This mean is not known, because {0}.", "Give more moments, or a full distribution.")
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind UnknownKink { get; } =
        new(
            "EPQ042",
            "Kink not found",
            "This cannot be split into smooth pieces, because {0}.",
            "Split it yourself where the condition turns, or add assumptions that make the condition monotone."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind NoLimit { get; } =
        new(
            "EPQ043",
            "No limit or series",
            "This limit or series cannot be taken, because {0}.",
            "Check the point, and state its side with 'assume'."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind Unsolvable { get; } =
        new("EPQ044", "Unknowns not determined", "This cannot be solved, because {0}.", "Give one independent equation for each unknown.")
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind TooLarge { get; } =
        new("EPQ045", "Past a limit", "This is too large to work with, because {0}.", "Simplify it, or split the model.");

    public static DiagnosticKind AmbiguousVariable { get; } =
        new(
            "EPQ046",
            "Ambiguous variable",
            "'{0}' is the running variable here, and also a name that '{1}' depends on.",
            "Rename the running variable; to vary the model's '{0}' too, use subs(..., {0} = u)."
        );

    public static DiagnosticKind EmptyRange { get; } =
        new("EPQ047", "Empty range", "The range of '{0}' holds no value.", "Put the lower end first.");

    public static DiagnosticKind InternalFault { get; } =
        new("EPQ048", "Fault in the toolchain", "The toolchain failed on this model: {0}", "Please report it, with the model file.");

    public static DiagnosticKind ClassTaken { get; } =
        new(
            "EPQ049",
            "Class name taken",
            "A model named '{0}', in this or another letter case, is already declared in {1}.",
            "Rename one of them, or make it a 'private model'."
        );

    public static DiagnosticKind Unreadable { get; } =
        new("EPQ050", "Unreadable model file", "The compiler cannot read this file as text.", "Save it as UTF-8.");

    public static DiagnosticKind NotWhole { get; } =
        new("EPQ051", "Not a whole number", "'{0}' is a whole parameter, and {1} is not a whole number.", "Round it, or remove 'integer'.");

    public static DiagnosticKind ImpossibleLaw { get; } =
        new("EPQ052", "Impossible law", "{0} is not a valid distribution: it needs {1}.", "{2}");

    public static DiagnosticKind UnboundedTail { get; } =
        new(
            "EPQ053",
            "Tail not bounded",
            "This mean is not known to exist, because {0}.",
            "Give the count a greatest value, as in Truncated(Poisson(mean), 0, 100)."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind NoQuantile { get; } =
        new(
            "EPQ054",
            "Quantile not found",
            "This quantile cannot be found, because {0}.",
            "Take the quantile of a random variable, or of a sum of counts, and build on that."
        )
        {
            IsAboutValue = true,
        };

    public static DiagnosticKind For(CalculusFault fault) =>
        fault switch
        {
            CalculusFault.NonlinearOde => NonlinearOde,
            CalculusFault.Divergent => Divergent,
            CalculusFault.MissingMoment => MissingMoment,
            CalculusFault.UnknownKink => UnknownKink,
            CalculusFault.NoLimit => NoLimit,
            CalculusFault.Unsolvable => Unsolvable,
            CalculusFault.UnboundedTail => UnboundedTail,
            CalculusFault.NoQuantile => NoQuantile,
        };
}
