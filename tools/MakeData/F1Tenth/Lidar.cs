namespace ScenarioPrism.MakeData;

/// <summary>A simulated LiDAR whose 21 rays fan out evenly, from 115 degrees right of the heading to 115 left.</summary>
internal static class Lidar
{
    public const int Rays = 21;
    public const float Range = 20;

    private const double DegreesBetweenRays = 11.5;

    // By heading, then by ray. Straight ahead, front falls; to the left, side falls.
    private static readonly (double Sin, double Cos)[] Directions =
    [
        .. from heading in Enumerable.Range(0, Track.Headings)
           from ray in Enumerable.Range(-(Rays / 2), Rays)
           select double.SinCosPi((heading / 4.0) + (ray * DegreesBetweenRays / 180)),
    ];

    /// <summary>The distances seen from a point, none above <see cref="Range"/>.</summary>
    public static void Scan(Track track, double side, double front, int heading, Span<float> scan)
    {
        for (int ray = 0; ray < Rays; ray++)
        {
            (double sin, double cos) = Directions[(heading * Rays) + ray];
            scan[ray] = (float)Math.Min(track.Distance(side, front, -sin, -cos), Range);
        }
    }

    /// <summary>A scan for each pose, one after another, each from a point drawn uniformly within an L1 radius of the pose's own.</summary>
    public static float[] ScansNear(IReadOnlyList<(Track Track, Pose Pose)> places, double radius, Random random)
    {
        float[] scans = new float[places.Count * Rays];
        for (int i = 0; i < places.Count; i++)
        {
            // A square turned by 45 degrees is the L1 ball.
            (double u, double v, (Track track, Pose pose)) = (random.Within(radius / 2), random.Within(radius / 2), places[i]);
            Scan(track, pose.Side + u + v, pose.Front + u - v, pose.Heading, scans.AsSpan(i * Rays, Rays));
        }

        return scans;
    }
}
