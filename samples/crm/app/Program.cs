using Crm;
using Microsoft.AspNetCore.Builder;
using Relate;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddRelate()
    .UseSchemaFile(Path.Join(AppContext.BaseDirectory, "crm.relate.json"))
    .UseEmbeddedStore(builder.Configuration["Relate:Store"] ?? ".relate/crm.db")
    .AddHttpApi()
    .AddCrmEvents();

var app = builder.Build();
app.UseRelate();
await app.RunAsync();
