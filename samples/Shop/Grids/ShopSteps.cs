using System.Globalization;
using GridApi;
using GridApi.EntityFrameworkCore;
using Shop.Model;

namespace Shop.Grids;

/// <summary>What the shop does to fields, queries and edits.</summary>
internal static class ShopSteps
{
    public static GridApiBuilder<ShopContext> AddShopSteps(this GridApiBuilder<ShopContext> api)
    {
        api.OnField(field =>
        {
            field.Group = field.Name.StartsWith("address", StringComparison.Ordinal) ? "Address" : null;
            field.IsEditable |= field is { Grid: "customers", Name: "fullName" };
        });

        api.OnField(field =>
        {
            if (field is { Grid: "orders", Name: "id" })
            {
                field.Convert<string, int>(
                    toStored: text => int.Parse(text.TrimStart('#'), CultureInfo.InvariantCulture),
                    toShown: id => $"#{id:D5}");
            }
        });

        api.OnQuery(query =>
        {
            if (query.Grid == "sales" && !query.Services.GetRequiredService<Visitor>().IsManager)
            {
                query.Narrow(GridFilter.Field("revenue").Gt(0));
            }
        });

        api.OnEdit(edit =>
        {
            if (edit.Values.TryGetPropertyValue("fullName", out var fullName) && edit.Values.Remove("fullName"))
            {
                (edit.Values["firstName"], edit.Values["lastName"]) = fullName?.ToString().Trim().Split(' ', 2) is [var first, var last]
                    ? (first, last)
                    : throw new GridRefusalException("Give a first name and a last name.", "fullName");
            }
        });
        return api;
    }
}
