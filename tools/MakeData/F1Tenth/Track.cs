namespace ScenarioPrism.MakeData;

/// <summary>A cell of the track and a heading, in eighths of a turn counterclockwise from facing the front wall.</summary>
internal readonly record struct Pose(int Side, int Front, int Heading);

/// <summary>
/// One track segment, measured in cells. It is a corridor 5 wide and 15 long with a wall behind it. A straight one is
/// open at the far end; a turn has a wall there, and an open corridor of the same width off to one side.
/// </summary>
/// <param name="Name">The study's name for its condition.</param>
/// <param name="Turn">-1 for left, 1 for right, 0 for straight.</param>
internal sealed record Track(string Name, int Turn)
{
    /// <summary>The estimate of <c>front</c> that means "this far or more, or no wall at all".</summary>
    public const int Far = 6;

    public const int LastSide = 7;
    public const int Length = 15;
    public const int Headings = 8;

    private const int HalfWidth = 2;
    private const double SideWall = HalfWidth + 0.5;
    private const double FrontWall = 0.5;
    private const double Corner = Far - 0.5;
    private const double BackWall = Length + 0.5;

    public static IReadOnlyList<Track> All { get; } = [new("left", -1), new("right", 1), new("straight", 0)];

    /// <summary>Every pose between the walls, up to where the segment ends.</summary>
    public IEnumerable<Pose> Poses =>
        from side in Enumerable.Range(-LastSide, (2 * LastSide) + 1)
        from front in Enumerable.Range(1, Length)
        where Math.Abs(side) <= HalfWidth || (Math.Sign(side) == Turn && front < Far)
        from heading in Enumerable.Range(0, Headings)
        select new Pose(side, front, heading);

    /// <summary>What perfect perception reports.</summary>
    public Pose Label(Pose pose) => pose with { Front = Turn == 0 ? Far : Math.Min(pose.Front, Far) };

    /// <summary>The distance to the first wall along a ray with a unit step in side and front; infinite if it leaves the segment.</summary>
    public double Distance(double side, double front, double sideStep, double frontStep)
    {
        double nearest = double.PositiveInfinity;
        void Wall(double across, double acrossStep, double along, double alongStep, double from, double to)
        {
            double distance = across / acrossStep;
            double hit = along + (distance * alongStep);
            nearest = distance >= 0 && distance < nearest && hit >= from && hit <= to ? distance : nearest;
        }

        // A right turn is the mirror image of a left one.
        (side, sideStep) = Turn > 0 ? (-side, -sideStep) : (side, sideStep);
        Wall(BackWall - front, frontStep, side, sideStep, -SideWall, SideWall);
        Wall(SideWall - side, sideStep, front, frontStep, double.NegativeInfinity, BackWall);
        Wall(-SideWall - side, sideStep, front, frontStep, Turn == 0 ? double.NegativeInfinity : Corner, BackWall);
        if (Turn != 0)
        {
            Wall(FrontWall - front, frontStep, side, sideStep, double.NegativeInfinity, SideWall);
            Wall(Corner - front, frontStep, side, sideStep, double.NegativeInfinity, -SideWall);
        }

        return nearest;
    }
}
