namespace ImperfectEpq.Cli;

/// <summary>Refuses a command line, with a message and <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class BadInputException(string message) : Exception(message);
