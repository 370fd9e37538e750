using GridApi.Core.Grids;

namespace GridApi.Core.Queries;

/// <summary>A request for a tile or an extent.</summary>
/// <param name="Rows">The rows to show. Its fields are the properties of their features.</param>
/// <param name="Geometry">The field that places them.</param>
internal sealed record BoundMap(BoundQuery Rows, Field Geometry);
