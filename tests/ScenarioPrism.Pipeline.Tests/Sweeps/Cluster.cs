using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ScenarioPrism.Tests.Sweeps;

/// <summary>
/// A private Slurm of one node on loopback, started when a test first asks for it. Arrays hold 3 tasks at most, and jobs in
/// the partition <c>closed</c> wait for ever.
/// </summary>
public sealed class Cluster : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<Process> daemons = [];
    private readonly Dictionary<string, string> environment;
    private bool isUp;

    public Cluster() => environment = new() { ["SLURM_CONF"] = scratch.PathOf("slurm.conf"), ["XDG_CACHE_HOME"] = scratch.PathOf("cache") };

    /// <summary>Waits for something that the daemons do in their own time.</summary>
    public void Await(string what, Func<bool> isSo)
    {
        for (var watch = Stopwatch.StartNew(); !isSo(); Thread.Sleep(100))
        {
            if (watch.Elapsed > TimeSpan.FromMinutes(2) || daemons.Any(daemon => daemon.HasExited))
            {
                string logs = string.Concat(Directory.GetFiles(scratch.Folder, "*.log").Select(File.ReadAllText));
                Assert.Fail($"Slurm never got as far as {what}:\n{logs}");
            }
        }
    }

    public void Dispose()
    {
        if (isUp)
        {
            Client("scancel", "--me");
            Await("an empty queue", () => Queue().Length == 0);
        }

        foreach (Process daemon in Enumerable.Reverse(daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        scratch.Dispose();
    }

    /// <summary>Starts the tool, or another program, where it finds this cluster and no other.</summary>
    internal Process Start(IEnumerable<string> args, string? program = null, string? folder = null)
    {
        if (!isUp)
        {
            Boot();
        }

        return Tool.Start(args, environment, program, folder);
    }

    internal Outcome Run(params string[] args) => Tool.Finish(Start(args));

    internal Outcome Client(string name, params string[] args) => Tool.Finish(Tool.Start(args, environment, Needs.Program(name)));

    /// <summary>A line for each task in the queue.</summary>
    internal string[] Queue(string format = "%i") =>
        Client("squeue", "--array", "--noheader", $"--format={format}").Exits(0).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private void Boot()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Slurm runs on Linux");
        Array.ForEach(["mungekey", "munged", "slurmctld", "slurmd", "sbatch"], name => Needs.Program(name));
        Needs.Installed(Environment.IsPrivilegedProcess, "root, for Slurm's daemons");
        Assert.Empty(daemons);
        string home = scratch.Folder;
        WriteConfig(home);
        Client("mungekey", "--create", $"--keyfile={home}/munge.key").Exits(0);
        Launch(
            "munged", "--foreground", "--force", $"--key-file={home}/munge.key", $"--socket={home}/munge.socket",
            $"--pid-file={home}/munge.pid", $"--seed-file={home}/munge.seed", $"--log-file={home}/munge.log");
        Await("munge's socket", () => Path.Exists($"{home}/munge.socket"));
        Launch("slurmctld", "-D");
        Launch("slurmd", "-D", "-N", "node");
        Await("an idle node", () => Client("sinfo", "--noheader", "--partition=open", "--format=%t").Output.Trim() == "idle");
        isUp = true;
    }

    private void Launch(string name, params string[] args)
    {
        Process daemon = Tool.Start(args, environment, Needs.Program(name));
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        daemons.Add(daemon);
    }

    private void WriteConfig(string home)
    {
        (int controller, int node) = FreePorts();
        Directory.CreateDirectory($"{home}/state");
        Directory.CreateDirectory($"{home}/spool");
        scratch.Write("slurm.conf", FormattableString.Invariant($"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={controller}
            SlurmdPort={node}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthInfo=socket={home}/munge.socket
            SlurmUser=root
            StateSaveLocation={home}/state
            SlurmdSpoolDir={home}/spool
            SlurmctldPidFile={home}/slurmctld.pid
            SlurmdPidFile={home}/slurmd.pid
            SlurmctldLogFile={home}/slurmctld.log
            SlurmdLogFile={home}/slurmd.log
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            MaxArraySize=3
            NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
            PartitionName=open Nodes=node Default=YES State=UP
            PartitionName=closed Nodes=node State=DOWN

            """));
    }
}
