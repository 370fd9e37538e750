using GridApi.EntityFrameworkCore;
using Shop.Model;
using static GridApi.GridFilter;

namespace Shop.Grids;

/// <summary>What the shop adds to the language of queries.</summary>
internal static class ShopFilters
{
    public static GridApiBuilder<ShopContext> AddShopFilters(this GridApiBuilder<ShopContext> api)
    {
        api.SqlOperator("longerThan", "length({column}) > {value:integer}", "text");
        api.Operator<decimal>("about", (field, amount) => field.Between(amount * 0.9m, amount * 1.1m), "integer", "decimal");

        api.NamedLeaf<int>("orders", "unpaidFor", days =>
            AllOf(Field("status").Eq(OrderStatus.New), Field("placedOn").Le(Variable("daysAgo", days))));

        api.Variable("me", (services, _) => services.GetRequiredService<Visitor>().Name, "text");
        api.Variable("taxYearStart", (_, now) => new DateOnly(now.Month < 4 ? now.Year - 1 : now.Year, 4, 1), "date");

        api.Aggregate("p90", "percentile_disc(0.9) WITHIN GROUP (ORDER BY {column})", result: "decimal", "integer", "decimal");
        api.Aggregate("meanPrice", "round(avg({column}), 2)", result: "decimal", "decimal");

        api.Dialect<Dictionary<string, string?>>("form", form => AllOf(form.Select(entry => Optional(entry.Key).Eq(entry.Value))));
        return api;
    }
}
