using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding;

/// <summary>Resolves the fields that tiles, extents and nearest-first sorts use.</summary>
internal static class MapBinder
{
    /// <summary>Binds a request for a tile or an extent. Without a field's name, it takes the grid's first geometry.</summary>
    public static BoundMap Bind(Query query, InputValue field, Grid grid, DateTimeOffset now)
    {
        var rows = QueryBinder.Bind(query, grid, now);
        var geometry = field.IsNull ? FirstGeometry(grid) : FindGeometry(FieldName.Read(field), new(grid, query.TimeZone));
        var properties = rows.Fields.Where(property => property.Name != geometry.Name).ToList();
        if (properties.Except(grid.Key).FirstOrDefault(property => !FitsInTile(property.Type)) is { } unfit)
        {
            throw RequestException.Invalid(
                InputPath.Root["fields"], $"A tile cannot hold the field {ErrorText.Quote(unfit.Name)}. Remove it, and read it by key.");
        }

        return new(rows with { Fields = properties.FindAll(property => FitsInTile(property.Type)) }, geometry);
    }

    /// <summary>Binds a sort by distance. Rows without a geometry come last, unless the sort says otherwise.</summary>
    public static SortKey BindNear(SortItem item, GeoPoint place, BindingScope scope)
    {
        var geometry = FindGeometry(item.Field, scope);
        if (!geometry.IsFilterable)
        {
            throw RequestException.Invalid(
                item.Field.Path, $"The field {ErrorText.Quote(geometry.Name)} is not filterable, so it has no 'near'. Sort by another.");
        }

        var distance = new Field
        {
            Name = Distance.Member,
            Label = "Distance",
            Type = Distance.Type,
            IsNullable = true,
            Distance = new(geometry, place),
        };
        return new(new FieldOperand(distance), item.Descending, item.NullsFirst ?? false);
    }

    private static Field FirstGeometry(Grid grid) =>
        grid.Fields.FirstOrDefault(field => field.Type.Kind is FieldType.Geometry)
        ?? throw RequestException.Invalid(
            InputPath.Root["field"],
            $"The grid {ErrorText.Quote(grid.Name)} has no geometry field. Name a path to one, or map another grid.");

    private static Field FindGeometry(FieldName name, BindingScope scope)
    {
        var field = scope.FindField(name);
        if (field.Type.Kind is not FieldType.Geometry)
        {
            throw RequestException.Invalid(name.Path, $"The field {ErrorText.Quote(field.Name)} is no geometry. Name one that is.");
        }

        return field;
    }

    // PostgreSQL encodes the tile, so an application's value converter cannot run. Enums are the exception, since SQL can map their
    // members.
    private static bool FitsInTile(DataType type) =>
        type.Kind is not FieldType.Geometry && type.Element?.Conversion is null && type.Conversion is null or { Members: [_, ..] };
}
