namespace ImperfectEpq.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>No optimum, or a check that fails.</summary>
    Negative = 1,

    BadInput = 2,

    /// <summary>A fault of the tool itself.</summary>
    Fault = 70,

    /// <summary>What a shell reports after Ctrl-C.</summary>
    Interrupted = 130,
}
