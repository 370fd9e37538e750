using FluentValidation;
using Microsoft.EntityFrameworkCore;
using Shop.Model;

namespace Shop.Saving;

internal sealed class OrderValidator : AbstractValidator<Order>
{
    public OrderValidator(ShopContext shop)
    {
        RuleFor(order => order.Total).GreaterThan(0);

        // The foreign key alone would take another tenant's customer.
        RuleFor(order => order.CustomerId)
            .MustAsync((id, ct) => shop.Customers.AnyAsync(customer => customer.Id == id, ct))
            .WithMessage("There is no such customer.");
    }
}
