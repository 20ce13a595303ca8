using System.Runtime.InteropServices;
using ImperfectEpq.Cli;

// A signal still ends the process at once. Cancelling first removes a half-written file.
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => interruption.Cancel());
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => interruption.Cancel());
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => interruption.Cancel());
return (int)Tool.Run(args, Terminal.OfProcess(interruption.Token));
