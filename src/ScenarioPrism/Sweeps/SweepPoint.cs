using ScenarioPrism.Presentation;

namespace ScenarioPrism;

/// <summary>A finished point of a sweep.</summary>
/// <param name="Values">One for each axis, as exact text such as <c>0.1</c>, <c>1/3</c> or <c>true</c>.</param>
/// <param name="Rows">The results of the study's analyses, in order; none if the point failed.</param>
/// <param name="Failure">Why the point has no results, or null.</param>
internal sealed record SweepPoint(IReadOnlyList<string> Values, IReadOnlyList<ResultRow> Rows, string? Failure);
