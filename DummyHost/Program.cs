using DummyHost;

var app = DummyApp.CreateBuilder(new WebApplicationOptions { Args = args }).Build();
await app.PrepareDatabaseAsync();
app.MapDummyHost();
await app.RunAsync();
