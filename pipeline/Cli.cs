using System.CommandLine;
using System.Reflection;

namespace ScenarioPrism.Pipeline;

/// <summary>Parses the command line, runs a command, and turns whatever stops it into a message and an exit code.</summary>
internal static class Cli
{
    public const string Name = "scenario-prism";

    public const string MoreMemory = "lower --jobs, or use a larger machine: a smaller study says nothing of what it leaves out";

    public static string Version => typeof(Cli).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static int Run(string[] args, Host host)
    {
        try
        {
            using (host)
            {
                return Dispatch(args, host);
            }
        }
        catch (Exception fault)
        {
            (int code, string message) = Explain(fault, host);
            host.Tell(message);
            return code;
        }
    }

    private static int Dispatch(string[] args, Host host)
    {
        var root = new RootCommand(
            "How likely is a crash as conditions change? Summarises scenarios, composes them, and proves bounds on the error.");
        var flags = new StudyFlags(host);
        root.Add(RunCommand.Create(host, flags));
        root.Add(SummarizeCommand.Create(host, flags));
        root.Add(GenerateCommand.Create(host, flags));
        root.Add(CrosscheckCommand.Create(host, flags));
        root.Add(ForwardCommand.Create(host, flags));
        root.Add(BackwardCommand.Create(host, flags));
        root.Add(AccelerateCommand.Create(host, flags));
        root.Add(PerceptionCommand.Create(host, flags));
        root.Add(SweepCommand.Create(host, flags));
        root.Add(VerifyCommand.Create(host, flags));
        root.Add(CheckCommand.Create(host, flags));
        root.Add(InitCommand.Create(host, flags));
        root.Add(SchemaCommand.Create(host, flags));
        root.Add(DoctorCommand.Create(host, flags));

        // An argument that starts with '@' is a path like any other, not a file of more arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        UnknownFlags.Refuse(args, parsed);
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? Name : $"{Name} {parsed.CommandResult.Command.Name}";
            throw new InputException(default, string.Join(' ', parsed.Errors.Select(error => error.Message)), $"see '{command} --help'");
        }

        using var help = new StringWriter();
        int code = parsed.Invoke(
            new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null, Output = help });
        host.Print(help.ToString());
        if (code == ExitCode.Done && parsed.GetValue(flags.Strict) && host.Warnings.Any(warning => !warning.IsAccepted))
        {
            host.Tell("--strict allows no warning; mend the cause or, if it was meant, add its code under 'accept' in the study");
            return ExitCode.ClaimDoesNotHold;
        }

        return code;
    }

    private static (int Code, string Message) Explain(Exception fault, Host host) => fault switch
    {
        _ when host.Cancellation.IsCancellationRequested => (ExitCode.Interrupted, "interrupted; finished work is kept"),
        InputException => (ExitCode.BadInput, fault.Message),
        OutsideException => (ExitCode.OutsideFailure, fault.Message),
        IOException or UnauthorizedAccessException =>
            (ExitCode.OutsideFailure, Unplaced(fault.Message, "check the permissions and the free space")),
        OutOfMemoryException => (ExitCode.BadInput, Unplaced("there is not enough memory", MoreMemory)),
        _ => (ExitCode.Defect, $"error: this is a fault in {Name} {Version}; please report it with the study\n{fault}"),
    };

    private static string Unplaced(string cause, string remedy) => new Diagnostic(default, cause, remedy).ToString();
}
