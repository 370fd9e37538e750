using System.Globalization;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Postgres.Importing;

/// <summary>The options of an import, from its URL's parameters.</summary>
/// <param name="IsUpsert">Whether a row with a stored row's key updates that row.</param>
/// <param name="IsDryRun">Whether the import is rolled back.</param>
/// <param name="Zone">Gives meaning to times without an offset.</param>
/// <param name="Locale">How the file writes numbers and dates, or null if that is not known.</param>
/// <param name="Geometry">The field that takes the geometry of GeoJSON features, or null to find it.</param>
internal sealed record ImportOptions(bool IsUpsert, bool IsDryRun, DateTimeZone Zone, CultureInfo? Locale, Field? Geometry)
{
    public static ImportOptions Read(InputValue url, bool isDryRun, Grid grid)
    {
        url.AllowOnly("mode", "dryRun", "timeZone", "locale", "field");
        var isUpsert = !url["mode"].IsNull && url["mode"].AsChoice("mode", "insert", "upsert") == "upsert";
        if (!isUpsert)
        {
            EditService.RequireAllowed(grid, ChangeAction.Insert);
        }

        return new(isUpsert, isDryRun, TimeZones.Read(url["timeZone"]), ReadLocale(url["locale"]), ReadGeometry(url["field"], grid));
    }

    private static CultureInfo? ReadLocale(InputValue name)
    {
        if (string.IsNullOrWhiteSpace(name.OptionalString()))
        {
            return null;
        }

        try
        {
            return CultureInfo.GetCultureInfo(name.AsString().Trim().Replace('_', '-'), predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            throw name.Invalid($"This server knows no locale {ErrorText.Quote(name.AsString())}. Use one such as 'de-DE' or 'en-US'.");
        }
    }

    private static Field? ReadGeometry(InputValue name, Grid grid)
    {
        if (name.IsNull)
        {
            return null;
        }

        var shapes = new NameIndex<Field>(grid.Fields.Where(field => field.Type.Kind is FieldType.Geometry), field => field.Name);
        return shapes.Find(name.AsString()) ?? throw name.Invalid(ErrorText.Unknown("geometry field", name.AsString(), shapes.Names));
    }
}
