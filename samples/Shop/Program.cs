using FluentValidation;
using Microsoft.EntityFrameworkCore;
using Shop;
using Shop.Grids;
using Shop.Model;
using Shop.Saving;

var builder = WebApplication.CreateBuilder(args);
var connection = builder.Configuration.GetConnectionString("Shop")
    ?? throw new InvalidOperationException("Give an empty database's connection string in ConnectionStrings:Shop.");

builder.Services.AddAuthentication().AddJwtBearer();
builder.Services.AddAuthorizationBuilder()
    .AddPolicy("staff", policy => policy.RequireClaim(Visitor.TenantClaim))
    .AddPolicy("manager", policy => policy.RequireRole("manager"));
builder.Services.AddHttpContextAccessor().AddScoped<Visitor>().AddScoped<Auditing>();
builder.Services.AddScoped<IValidator<Order>, OrderValidator>();
builder.Services.AddDbContext<ShopContext>((services, options) =>
    options.UseNpgsql(connection).AddInterceptors(services.GetRequiredService<Auditing>()));

builder.Services.AddGridApi<ShopContext>(api => api
    .RequireAuthorization("staff")
    .Grid<Customer>("customers", grid => grid.Editable().Rollup("spent", c => c.Orders, "sum", o => o.Total))
    .Grid<Order>("orders", grid => grid.Field(o => o.IsDeleted, field => field.Hidden()).Editable())
    .Grid<AuditEntry>("audit", grid => grid.RequireAuthorization("manager"))
    .Grid("sales", db => db.Customers.Select(c => new { c.Id, Customer = c.FullName, Revenue = c.Orders.Sum(o => o.Total) }))
    .AddShopFilters()
    .AddShopSteps());

var app = builder.Build();
app.MapControllers();
await using (var scope = app.Services.CreateAsyncScope())
{
    await scope.ServiceProvider.GetRequiredService<ShopContext>().Database.EnsureCreatedAsync();
}

await app.RunAsync();
