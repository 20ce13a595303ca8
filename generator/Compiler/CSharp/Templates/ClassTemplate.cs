using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The outline of a model's class, with its fields and constructors.</summary>
internal static class ClassTemplate
{
    public const string Imports = """
        #if NET8_0
        using static ImperfectEpq.Runtime.Net8.Scalars;
        #endif
        using static System.Double;
        """;

    public static string Write(ModelClass owner, IReadOnlyList<Kernel> kernels)
    {
        var (model, name) = (owner.Model, owner.Names.Class);
        var (solving, problem, outputs) = (SolveTemplate.Write(owner), new ProblemTemplate(owner), new OutputsTemplate(owner));
        var rows = problem.Rows();

        // The constructor fills the fields that the other methods have asked for, so it is written after them.
        var members = Spaced(
            Spaced(kernels.Select(kernel => KernelTemplate.Methods(owner, kernel))),
            solving,
            problem.Interface(),
            outputs.Interface(),
            rows,
            outputs.Methods(),
            ParametersTemplate.Write(owner),
            Spaced(kernels.Skip(1).Select(KernelTemplate.ResultType)),
            SolutionTemplate.Write(owner, outputs)
        );
        var constructors = Constructors(owner);
        var sense = model.Objective.Maximize ? "maximises" : "minimises";
        return Fill(
            $$"""
            /// <summary>{{ModelClass.Summary(model.Description, $"The model {model.Name}")}}</summary>
            /// <remarks>It {{sense}} {{Literals.Xml(model.Objective.Name)}}. An instance is immutable and thread-safe.</remarks>
            public sealed partial class {{name}} : Epq::IGeneratedModel{{(problem.IsPiecewise ? ", Epq::IPiecewiseProblem" : "")}}
            {
                {{problem.Structure()}}

                private readonly Parameters {{owner.Names.InputsField}};
                {{Each(owner.Methods.Fields, (field, _) => $"private readonly {field.Type} {field.Name};{Remark(field)}")}}

                {{Spaced(constructors, members, Spaced(owner.Methods.Context.Loops.All.Select(LoopTemplate.Write)))}}
            }
            """
        );
    }

    private static string Remark(Field field) => field.Remark is null ? "" : " // " + field.Remark;

    private static string Constructors(ModelClass owner)
    {
        var (model, names) = (owner.Model, owner.Names);
        var (assumptions, setup) = owner.Methods.WriteConstructor();
        return Fill(
            $$"""
            /// <summary>The model with its default parameters.</summary>
            public {{names.Class}}() : this(new Parameters())
            {
            }

            /// <summary>Checks the assumptions, and does the work that depends only on the parameters.</summary>
            /// <param name="parameters">The parameters. They are copied, so a later change to them has no effect.</param>
            /// <exception cref="Sys::ArgumentException">A parameter is not finite, or an assumption does not hold.</exception>
            public {{names.Class}}(Parameters parameters)
            {
                Sys::ArgumentNullException.ThrowIfNull(parameters);
                {{names.InputsField}} = parameters = parameters with { };
                {{model.Parameters.Select(Read)}}
                {{assumptions.Lines}}
                {{model.Assumptions.Zip(assumptions.Results, Check)}}

                {{setup.Lines}}
            }

            /// <summary>A copy of the parameters of this instance.</summary>
            public Parameters Inputs => {{names.InputsField}} with { };
            """
        );

        string Read(Parameter own) =>
            $"var {names.OfVariable(own.Name)} = "
            + $"Epq::Arguments.Finite(parameters.{names.OfParameter(own.Name)}, {Literals.String(own.Name)});";

        string Check(Assumption assumption, string condition)
        {
            var values = assumption
                .Condition.Symbols.OrderBy(symbol => symbol.Name, StringComparer.Ordinal)
                .Select(symbol => $"({Literals.String(symbol.Name)}, {names.OfVariable(symbol.Name)})");
            return $"if (!({condition})) throw Epq::Arguments.Broken({Commas([Literals.String(model.Wording(assumption)), .. values])});";
        }
    }
}
