// The program of a new web project. InstallTests builds it outside the checkout, against the packages alone.
using GridApi;
using Microsoft.EntityFrameworkCore;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContext<NotesContext>(options => options.UseNpgsql(builder.Configuration.GetConnectionString("Notes")));
builder.Services.AddGridApi<NotesContext>(api => api.Grid<Note>("notes"));

var app = builder.Build();
app.MapControllers();
app.MapGet("/filter", () => GridFilter.Field("text").Contains("milk"));
app.Run();

internal sealed record Note(int Id, string Text);

internal sealed class NotesContext(DbContextOptions<NotesContext> options) : DbContext(options)
{
    public DbSet<Note> Notes => Set<Note>();
}
