using System.Globalization;
using GridApi.Core.Errors;

namespace GridApi.Core.Areas;

/// <summary>A reference system other than WGS 84 that an area was sent in, as the database's <c>spatial_ref_sys</c> has it.</summary>
/// <param name="Srid">Its number.</param>
/// <param name="Proj4">Its definition.</param>
/// <param name="Origin">The <c>crs</c> member that names it.</param>
internal sealed record ReferenceSystem(int Srid, string Proj4, InputPath Origin)
{
    public const int WebMercator = 3857;

    /// <summary>More than any datum moves a place from where WGS 84 has it.</summary>
    public const double MaxDatumShiftDegrees = 0.05;

    public string Name => string.Create(CultureInfo.InvariantCulture, $"SRID {Srid}");

    /// <summary>Whether it uses latitudes and longitudes from Greenwich, which differ from WGS 84 only by a datum shift.</summary>
    public bool IsInDegrees => Has("+proj=longlat") && !Has("+pm=");

    /// <summary>Whether its definition gives no datum shift, as for NAD83 and ETRS89, which are within a few metres of WGS 84.</summary>
    public bool HasNoDatumShift => Has("+datum=NAD83") || Has("+datum=WGS84") || (Has("+ellps=GRS80") && !HasShiftParameters);

    public bool IsGeocentric => Has("+proj=geocent");

    private bool HasShiftParameters =>
        Proj4.Split(' ').Any(setting => setting.Split('=') is ["+towgs84", var shift] && shift.Split(',').Any(part => part != "0"));

    private bool Has(string setting) => Proj4.Contains(setting, StringComparison.Ordinal);
}
