using System.Text.Json;
using Microsoft.OData.Edm;
using Microsoft.OData.ModelBuilder;

namespace GridApi.Bench.Peers;

/// <summary>OData's model, with each field named as its column.</summary>
internal static class OrdersEdm
{
    public static IEdmModel Build()
    {
        var builder = new ODataConventionModelBuilder
        {
            OnModelCreating = model =>
            {
                foreach (var property in model.StructuralTypes.SelectMany(type => type.Properties))
                    property.Name = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
            },
        };
        builder.EntitySet<Order>("Orders");
        return builder.GetEdmModel();
    }
}
