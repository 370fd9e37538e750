using NetTopologySuite.Geometries;

namespace GridApi.Server.Demo.Model;

internal sealed record Order(
    long Id,
    string Customer,
    string Status,
    string Region,
    int Quantity,
    decimal Total,
    double? Discount,
    bool IsGift,
    DateTime OrderedAt,
    DateOnly? ShippedOn,
    string? Note,
    Point Location,
    int CityId);
