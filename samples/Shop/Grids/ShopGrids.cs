using GridApi.EntityFrameworkCore;
using Shop.Model;

namespace Shop.Grids;

internal static class ShopGrids
{
    public static GridApiBuilder<ShopContext> AddShopGrids(this GridApiBuilder<ShopContext> api) => api
        .RequireAuthorization("staff")
        .Grid<Customer>("customers", grid => grid.Editable())
        .Grid<Order>("orders", grid => grid
            .Field(order => order.IsDeleted, field => field.Hidden())
            .SortBy(order => order.PlacedOn, descending: true)
            .Editable())
        .Grid<AuditEntry>("audit", grid => grid.RequireAuthorization("manager"))
        .Grid(
            "sales",
            shop => shop.Customers.Select(customer => new
            {
                customer.Id,
                Customer = customer.FullName,
                customer.Address.Country,
                Revenue = customer.Orders.Sum(order => order.Total),
            }),
            grid => grid.Key(row => row.Id));
}
