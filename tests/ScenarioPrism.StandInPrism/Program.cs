// Replays what PRISM 4.9 printed for recorded/study.yaml; recorded/README.md lists the recordings.
// A test copies this program and the recordings into a folder of its own. There, a file NAME.do or any.do says what to
// do in place of replaying NAME.txt: "hang", "crash", or the name of another recording and an exit code.
// Each process leaves a file with its arguments in calls/, named by its process id.
using System.Diagnostics;
using System.Globalization;

string home = AppContext.BaseDirectory;
string calls = Directory.CreateDirectory(Path.Combine(home, "calls")).FullName;
File.WriteAllText(Path.Combine(calls, Environment.ProcessId.ToString(CultureInfo.InvariantCulture)), string.Join(' ', args));
switch (args)
{
    case ["-version"]:
        Console.Write(Recording("version"));
        return 0;
    case ["child"]:
        return Hang();
    case [string model, string queries, ..] when File.Exists(model) && File.Exists(queries):
        break;
    default:
        Console.WriteLine("Error: File not found.");
        return 1;
}

string name = (Array.IndexOf(args, "-const") is int flag and >= 0
    ? string.Join('-', args[flag + 1].Split(',').Select(pair => pair.Split('=')[1]).Prepend("start"))
    : "batch") + (args.Contains("-exact") ? "-exact" : "");
string? script = new[] { name, "any" }.Select(stem => Path.Combine(home, stem + ".do")).FirstOrDefault(File.Exists);
string[] action = script is null ? [name, "0"] : File.ReadAllText(script).Split(' ');
if (action is [string other, string exitCode])
{
    Console.Write(Recording(other));
    Console.Error.Write(File.Exists(Path.Combine(home, other + ".errors.txt")) ? Recording(other + ".errors") : "");
    return int.Parse(exitCode, CultureInfo.InvariantCulture);
}

// Every answer is out before the fault, so only the way the process ends can tell the runner that something is wrong.
Console.Write(Recording(name));
if (action is ["crash"])
{
    Process.GetCurrentProcess().Kill();
}

// On Windows, and with PRISM_NO_EXEC, the real launcher runs Java as its child.
using (Process.Start(Environment.ProcessPath!, "child"))
{
    return Hang();
}

string Recording(string stem) => File.ReadAllText(Path.Combine(home, stem + ".txt"));

// Longer than any test waits, yet a failed test leaves nothing behind for good.
static int Hang()
{
    Thread.Sleep(TimeSpan.FromMinutes(3));
    return 1;
}
