using System.Runtime.InteropServices;

namespace ScenarioPrism.Summaries;

/// <summary>Arrays of many megabytes. First touching their memory page by page can cost as much as the arithmetic on them.</summary>
internal static unsafe partial class LargeArray
{
    private const nint HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array that the caller must fill. On Linux a large one asks for huge pages, which is only advice.</summary>
    public static double[] Uninitialized(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length);
        if (OperatingSystem.IsLinux() && length >= 2 * HugePage / sizeof(double))
        {
            fixed (double* start = array)
            {
                nint first = ((nint)start + HugePage - 1) & -HugePage;
                _ = Advise(first, ((nint)(start + length) & -HugePage) - first, AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
