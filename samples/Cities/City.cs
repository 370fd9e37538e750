using NetTopologySuite.Geometries;

namespace Cities;

/// <summary>A row of the demo's grid <c>cities</c>.</summary>
public sealed record City(int Id, string Name, string Country, string FeatureCode, long Population, Point Location);
