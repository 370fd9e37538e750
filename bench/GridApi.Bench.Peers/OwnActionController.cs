using Microsoft.AspNetCore.Mvc;

namespace GridApi.Bench.Peers;

/// <summary>An application's own action on the library, beside the hand-written <see cref="EfCoreController"/>.</summary>
[ApiController]
public sealed class OwnActionController(OrdersContext context) : ControllerBase
{
    [HttpPost("own-action/orders")]
    public Task<GridPage<Order>> QueryAsync(GridRequest request, CancellationToken cancellation) =>
        context.Orders.ToGridPageAsync(request, cancellation);
}
