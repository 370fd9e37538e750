using Cities;
using Cities.Components;
using GridApi;
using MudBlazor.Services;

var builder = WebApplication.CreateBuilder(args);
builder.WebHost.UseStaticWebAssets();
builder.Services.AddMudServices().AddRazorComponents().AddInteractiveServerComponents();

var http = new HttpClient { BaseAddress = new(builder.Configuration["GridApi"] ?? "http://127.0.0.1:5080") };
builder.Services.AddScoped(_ => http.Grid<City>("cities"));

var app = builder.Build();
app.UseAntiforgery();
app.MapStaticAssets();
app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
await app.RunAsync();
