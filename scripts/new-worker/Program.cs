using System;
using System.Linq;
using System.Reflection;
using MemberValidator.Members;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateApplicationBuilder(args);
builder.Services.AddDbContext<AppDb>(o => o.UseSqlite("Data Source=app.db"));
builder.Services.AddMemberValidator();

using var host = builder.Build();
using var scope = host.Services.CreateScope();
var db = scope.ServiceProvider.GetRequiredService<AppDb>();
db.Database.EnsureCreated();
await host.StartAsync();

var member = new Member { Client = new Client { Name = "Weekly" }, Email = "Ana@Example.org", Phone = "555" };
var result = await scope.ServiceProvider.GetRequiredService<ICertifier>().CertifyAsync(member);
Console.WriteLine($"the result's phone is {result.GetMember().Phone}");
Console.WriteLine($"stored {db.Set<Member>().Select(each => each.Email + " " + each.Phone).Single()}");

Assembly[] projects = [typeof(AppDb).Assembly, typeof(MembersController).Assembly, Assembly.GetExecutingAssembly()];
var withMember = projects.Where(project => project.GetType("Member") is not null).Select(project => project.GetName().Name);
Console.WriteLine($"Member is in [{string.Join(", ", withMember)}]");
await host.StopAsync();
