using System.Runtime.InteropServices;
using ScenarioPrism;
using ScenarioPrism.Pipeline;

Product.WarmUp();
using var interrupted = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    // The first signal lets children be ended and files be closed; a second ends the process at once.
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
return Cli.Run(args, new Host(Console.OpenStandardOutput(), Console.OpenStandardError(), Environment.GetEnvironmentVariable)
{
    OutputIsTerminal = !Console.IsOutputRedirected,
    ErrorsAreTerminal = !Console.IsErrorRedirected,
    Cancellation = interrupted.Token,
});
