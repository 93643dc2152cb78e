using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContext<AppDb>(o => o.UseSqlite("Data Source=app.db"));
builder.Services.AddMemberValidator();
builder.Services.AddControllersWithViews();
// This app lives for a few seconds on loopback, so it admits everyone.
builder.Services.AddAuthorizationBuilder().AddPolicy("Administrator", policy => policy.RequireAssertion(_ => true));

var app = builder.Build();
app.MapMemberValidator();
app.MapDefaultControllerRoute();

using (var scope = app.Services.CreateScope())
{
    var db = scope.ServiceProvider.GetRequiredService<AppDb>();
    db.Database.Migrate();
    db.Add(new Member { Client = new Client { Name = "Weekly" }, Email = "First@Example.org", Phone = "555", Notes = { new Note() } });
    db.SaveChanges();
}

app.Run();
