using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The class of a model with sets. Nothing in it grows with a set, except the defaults that the model lists.</summary>
internal static class IndexedClassTemplate
{
    public static string Write(IndexedClass owner)
    {
        var (source, name) = (owner.Model.Source, owner.Name);
        var (listing, structure, problem) = (owner.Members.Claim("Listing"), owner.Members.Claim("Shape"), owner.Members.Claim("_problem"));
        var kernels = new IndexedKernels(owner);
        var members = Spaced(
            owner.HasDefaults ? DefaultConstructor(name) : null,
            Calls(owner, structure, problem),
            Parameters(owner),
            Solution(owner),
            kernels.Listing(listing),
            kernels.Methods()
        );
        var sense = source.Objective!.Maximize ? "maximises" : "minimises";
        return Fill(
            $$"""
            /// <summary>{{ModelClass.Summary(source.Syntax.Description, $"The model {source.Name}")}}</summary>
            /// <remarks>It {{sense}} {{Literals.Xml(source.Objective.Name.Name)}}. An instance is immutable and thread-safe.</remarks>
            public sealed partial class {{name}} : Epq::IIndexedModel
            {
                private static readonly Epq::IndexedProblem {{structure}} = new({{listing}},
                [
                    {{kernels.Names.Select(kernel => kernel + ",")}}
                ]);

                private readonly Epq::IndexedProblem {{problem}};

                {{Spaced(members, Spaced(owner.Context.Loops.All.Select(LoopTemplate.Write)))}}
            }
            """
        );
    }

    private static string DefaultConstructor(string name) =>
        Fill(
            $$"""
            /// <summary>The model with its default members and parameters.</summary>
            public {{name}}() : this(new Parameters())
            {
            }
            """
        );

    private static string Calls(IndexedClass owner, string structure, string problem)
    {
        return Fill(
            $$"""
            /// <summary>Checks the members, their values and the assumptions.</summary>
            /// <param name="parameters">The members and the parameters. They are copied, so a later change to them has no effect.</param>
            /// <exception cref="Sys::ArgumentException">The model refuses a member, the length of an array, or a value.</exception>
            public {{owner.Name}}(Parameters parameters)
            {
                Sys::ArgumentNullException.ThrowIfNull(parameters);
                this.{{problem}} = {{structure}}.With(
                [
                    {{owner.Inputs.Select(input => $"({Literals.String(input.Name)}, parameters.{input.Member}),")}}
                ]);
            }

            /// <summary>A copy of the parameters of this instance.</summary>
            public Parameters Inputs => new()
            {
                {{owner.Inputs.Select(own => $"{own.Member} = ({InputType(own)})this.{problem}.Input({Literals.String(own.Name)})!,")}}
            };

            Epq::IndexedProblem Epq::IIndexedModel.Problem => this.{{problem}};

            /// <summary>Finds the best plan for all members together. It needs no starting guess.</summary>
            /// <param name="cancellation">Stops the search.</param>
            /// <exception cref="Sys::OperationCanceledException">The search was cancelled.</exception>
            public Solution Solve(Sys::Threading.CancellationToken cancellation = default) =>
                new(this.{{problem}}.Solve([{{Names(owner.Results)}}], [{{Names(owner.Prices)}}], cancellation));
            """
        );

        static string Names(IEnumerable<IndexedProperty> all) => Commas(all.Select(own => Literals.String(own.Name)));
    }

    private static string InputType(IndexedProperty input) => input.IsArray ? input.FullType + "?" : input.Type;

    private static string Parameters(IndexedClass owner) =>
        ParametersTemplate.Write(
            [
                .. owner.Inputs.Select(own =>
                    own.IsArray
                        ? new ParameterMember(own.Member, own.Summary, null) { ElementType = own.Type }
                        : new(own.Member, own.Summary, owner.DefaultOf(own))
                ),
            ],
            owner.Keys
        );

    private static string Solution(IndexedClass owner)
    {
        List<IndexedProperty> all = [.. owner.Outcome, .. owner.Results, .. owner.Prices];
        var json = new JsonTemplate("Solution", [.. all.Select(own => own.Member)]);
        var blank = Commas([$"{SolutionTemplate.Status}.Invalid", "null", .. all.Skip(2).Select(own => own.Blank)]);
        return Fill(
            $$"""
            /// <summary>The result of a solve. Unless it is optimal its numbers are NaN, its integers 0 and its conditions false.</summary>
            {{json.Attribute}}
            public sealed class Solution{{json.Base}}
            {
                private readonly object?[] _values;

                internal Solution(object?[] values) => this._values = values;

                {{Spaced([.. all.Select(Property), json.Members($"new([{blank}])", "new(values)")])}}
            }
            """
        );

        static string Property(IndexedProperty own, int index) =>
            Fill(
                $"""
                /// <summary>{own.Summary}</summary>
                public {own.FullType} {own.Member} => ({own.FullType})this._values[{index}]!;
                """
            );
    }
}
