using NetTopologySuite.Geometries;

namespace GridApi.Server.Demo.Model;

internal sealed record City(int Id, string Name, string Country, string FeatureCode, int Population, Point Location);
