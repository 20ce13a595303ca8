namespace ImperfectEpq.Tests;

internal static class Solved
{
    /// <summary>Checks an optimum through the generated class and through the tool.</summary>
    public static void BothWays(
        string file,
        string model,
        (string Name, double Value) objective,
        params (string Name, double Value)[] decisions
    ) => BothWays(file, model, [], objective, decisions);

    public static void BothWays(
        string file,
        string model,
        Dictionary<string, double> set,
        (string Name, double Value) objective,
        params (string Name, double Value)[] decisions
    )
    {
        var generated = new GeneratedModel(GeneratedModel.TypeOf(model), set).Solve();
        var tool = Run(
                "solve",
                file,
                model,
                [.. set.SelectMany(value => new[] { "--set", FormattableString.Invariant($"{value.Key}={value.Value:R}") })]
            )
            .Exits(0)
            .Json;
        Close.Objective(objective.Value, generated(objective.Name));
        Close.Objective(objective.Value, tool.GetProperty("objective").GetDouble());
        foreach (var (name, value) in decisions)
        {
            Close.Decision(value, generated(name));
            Close.Decision(value, tool.GetProperty("decisions").GetProperty(name).GetDouble());
        }
    }

    /// <summary>Runs a command of the tool on one of this project's models.</summary>
    public static Epq Run(string command, string file, string model, params string[] options) =>
        Epq.Run([command, Repository.PathOf($"tests/Generated.Tests/Models/{file}.epq"), "--model", model, "--format", "json", .. options]);
}
