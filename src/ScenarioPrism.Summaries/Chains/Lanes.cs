using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ScenarioPrism.Summaries;

/// <summary>
/// <see cref="ColumnKernel.Width"/> running sums, held in vector registers of one width. Products are rounded before they
/// are added, never fused, so that every width and every processor gives the same bits.
/// </summary>
internal unsafe interface ILanes
{
    void Add(double factor, double* values);

    /// <summary>Stores the sums, with those smaller than <paramref name="negligible"/> as 0.</summary>
    void Store(double* target, double negligible);
}

internal unsafe struct Lanes512 : ILanes
{
    private Vector512<double> low;
    private Vector512<double> high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, double* values)
    {
        low += factor * Vector512.Load(values);
        high += factor * Vector512.Load(values + 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target, double negligible)
    {
        (low & Vector512.GreaterThanOrEqual(Vector512.Abs(low), Vector512.Create(negligible))).Store(target);
        (high & Vector512.GreaterThanOrEqual(Vector512.Abs(high), Vector512.Create(negligible))).Store(target + 8);
    }
}

internal unsafe struct Lanes256 : ILanes
{
    private Vector256<double> first;
    private Vector256<double> second;
    private Vector256<double> third;
    private Vector256<double> fourth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, double* values)
    {
        first += factor * Vector256.Load(values);
        second += factor * Vector256.Load(values + 4);
        third += factor * Vector256.Load(values + 8);
        fourth += factor * Vector256.Load(values + 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target, double negligible)
    {
        var least = Vector256.Create(negligible);
        (first & Vector256.GreaterThanOrEqual(Vector256.Abs(first), least)).Store(target);
        (second & Vector256.GreaterThanOrEqual(Vector256.Abs(second), least)).Store(target + 4);
        (third & Vector256.GreaterThanOrEqual(Vector256.Abs(third), least)).Store(target + 8);
        (fourth & Vector256.GreaterThanOrEqual(Vector256.Abs(fourth), least)).Store(target + 12);
    }
}

/// <summary>For Arm and older processors. With no vector instructions at all, the runtime computes each lane on its own.</summary>
internal unsafe struct Lanes128 : ILanes
{
    private fixed double sums[ColumnKernel.Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, double* values)
    {
        for (int i = 0; i < ColumnKernel.Width; i += 2)
        {
            (Vector128.LoadUnsafe(ref sums[i]) + (factor * Vector128.Load(values + i))).StoreUnsafe(ref sums[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* target, double negligible)
    {
        for (int i = 0; i < ColumnKernel.Width; i++)
        {
            target[i] = Math.Abs(sums[i]) >= negligible ? sums[i] : 0;
        }
    }
}
