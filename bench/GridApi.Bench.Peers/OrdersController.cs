using Microsoft.AspNetCore.OData.Query;
using Microsoft.AspNetCore.OData.Routing.Controllers;

namespace GridApi.Bench.Peers;

/// <summary>The OData peer, which OData's conventions find by this name.</summary>
public sealed class OrdersController(OrdersContext context) : ODataController
{
    [EnableQuery]
    public IQueryable<Order> Get() => context.Orders;
}
