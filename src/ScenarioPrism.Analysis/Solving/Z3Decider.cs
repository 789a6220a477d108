using System.Reflection;
using System.Runtime.InteropServices;
using ScenarioPrism.Summaries;
using Z3 = Microsoft.Z3.Native;

namespace ScenarioPrism.Analysis;

/// <summary>
/// Puts each obligation to Z3 as the very script that is exported. The multipliers or the witness then come from the exact
/// simplex, and the answer counts only if the two agree.
/// </summary>
internal sealed class Z3Decider : Decider
{
    // The package has nothing for Apple's processors either, and macOS does not search Homebrew's folders by itself.
    private static readonly string[] LibraryNames =
        ["libz3", "libz3.so.4", "z3", "/opt/homebrew/lib/libz3.dylib", "/usr/local/lib/libz3.dylib"];

    private readonly WorkContext work;
    private readonly IntPtr context;

    // The package has no library for Linux, so the system's is used. Debian's lacks a function that Microsoft.Z3.Context
    // calls, which is why this goes through the plain C interface.
    static Z3Decider() => NativeLibrary.SetDllImportResolver(typeof(Z3).Assembly, Find);

    public Z3Decider(WorkContext work)
    {
        this.work = work;
        try
        {
            IntPtr configuration = Z3.Z3_mk_config();
            context = Z3.Z3_mk_context(configuration);
            Z3.Z3_del_config(configuration);

            // The default handler ends the process; with none, an error becomes an exception.
            Z3.Z3_set_error_handler(context, null);
        }
        catch (Exception fault) when (fault is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException)
        {
            throw new OutsideException(
                "Z3's library was not found",
                NativeLibraries.Remedy(
                    "install Z3 (on Debian, the package z3 or libz3-4; on macOS, 'brew install z3'), or use --solver lp"),
                fault);
        }
    }

    public override Decision Decide(Region region, ExactVector objective)
    {
        string answer = Ask(SmtScript.Problem(region, objective));
        Decision exact = answer is "sat" or "unsat" ? BySimplex(region, objective, [], work) : new Decision.Undecided();
        return (answer, exact) is ("sat", Decision.Refuted) or ("unsat", Decision.Proved) ? exact : new Decision.Undecided();
    }

    public override void Dispose() => Z3.Z3_del_context(context);

    private static IntPtr Find(string name, Assembly assembly, DllImportSearchPath? paths) => LibraryNames
        .Select(library => NativeLibrary.TryLoad(library, assembly, paths, out IntPtr handle) ? handle : IntPtr.Zero)
        .FirstOrDefault(handle => handle != IntPtr.Zero);

    private string Ask(string problem)
    {
        work.Cancellation.ThrowIfCancellationRequested();

        // Z3 keeps the option for the whole process, so it is set even when there is no timeout.
        int milliseconds = (int)Math.Clamp(work.Timeout?.TotalMilliseconds ?? int.MaxValue, 1, int.MaxValue);
        using CancellationTokenRegistration interrupt = work.Cancellation.Register(() => Z3.Z3_interrupt(context));
        try
        {
            return Z3.Z3_eval_smtlib2_string(context, $"(reset)\n(set-option :timeout {milliseconds.ToText()})\n{SmtScript.Logic}{problem}")
                .Trim();
        }
        catch (Microsoft.Z3.Z3Exception)
        {
            return "unknown";
        }
        finally
        {
            work.Cancellation.ThrowIfCancellationRequested();
        }
    }
}
