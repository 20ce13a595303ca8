using ImperfectEpq.Tests;

// Runs our code and the peers side by side, checks that they compute the same numbers, and prints the ratios.
Dictionary<string, Action> sections = new()
{
    ["evaluate"] = Evaluation.Run,
    ["solve"] = Solving.Run,
    ["integrals"] = Integrating.Run,
    ["tool"] = WholeProcess.Run,
    ["native"] = NativeProcess.Run,
    ["sets"] = ManyItems.Run,
    ["editor"] = Typing.Run,
    ["generate"] = Generating.Run,
    ["workbench"] = WorkbenchStart.Run,
};

if (args is [Evaluation.ChildArgument])
{
    Evaluation.PrintOwnTimes();
    return 0;
}

if (args.Except(sections.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no section '{unknown}'. The sections are {string.Join(", ", sections.Keys)}.");
    return 2;
}

foreach (var section in sections.Where(section => args.Length == 0 || args.Contains(section.Key)))
    section.Value();
return 0;
