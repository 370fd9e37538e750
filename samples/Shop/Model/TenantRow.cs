using System.Text.Json.Serialization;

namespace Shop.Model;

internal abstract class TenantRow
{
    public int Id { get; set; }

    /// <summary>What the application's JSON leaves out is no field of a grid.</summary>
    [JsonIgnore]
    public string Tenant { get; set; } = "";
}
