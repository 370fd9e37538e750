using System.Linq.Expressions;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;

namespace GridApi.Bench.Peers;

public sealed record OrderWindow(List<Order> Rows, long? Count);

/// <summary>The hand-written EF Core peer.</summary>
[ApiController]
public sealed class EfCoreController(OrdersContext context) : ControllerBase
{
    [HttpGet("ef-core/orders")]
    public async Task<OrderWindow> GetAsync([FromQuery] WindowRequest window, CancellationToken cancellation)
    {
        IQueryable<Order> orders = context.Orders;
        if (window.Status is { } status)
            orders = orders.Where(order => order.Status == status);
        if (window.Before?.ToUniversalTime() is { } before)
            orders = orders.Where(order => order.OrderedAt < before);

        var sorted = window.Sort switch
        {
            OrderSort.Total => Sorted(orders, order => order.Total, window.Descending),
            OrderSort.Quantity => Sorted(orders, order => order.Quantity, window.Descending),
            _ => Sorted(orders, order => order.OrderedAt, window.Descending),
        };
        var rows = await (window.Skip > 0 ? sorted.Skip(window.Skip) : sorted).Take(window.Take).ToListAsync(cancellation);
        return new(rows, window.Count ? await orders.LongCountAsync(cancellation) : null);
    }

    private static IQueryable<Order> Sorted<TKey>(IQueryable<Order> orders, Expression<Func<Order, TKey>> key, bool descending) =>
        descending ? orders.OrderByDescending(key).ThenByDescending(order => order.Id) : orders.OrderBy(key).ThenBy(order => order.Id);
}
