using System.Collections.Concurrent;
using Spectre.Console;

namespace ScenarioPrism.Pipeline;

/// <summary>Progress bars on standard error. They appear only once the work has taken a moment, and vanish when it is over.</summary>
internal sealed class ProgressBars : IDisposable
{
    private readonly ConcurrentDictionary<string, (long Done, long Total)> tasks = [];
    private readonly ManualResetEventSlim stopped = new();
    private readonly Thread painter;

    public ProgressBars(bool colour)
    {
        painter = new Thread(() =>
        {
            if (!stopped.Wait(TimeSpan.FromSeconds(0.5)))
            {
                Paint(colour);
            }
        })
        { IsBackground = true };
        painter.Start();
    }

    public void Report(string task, long done, long total) => tasks[task] = (done, total);

    public void Dispose()
    {
        stopped.Set();
        painter.Join();
        stopped.Dispose();
    }

    private void Paint(bool colour)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            ColorSystem = colour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
        });
        console.Progress().AutoClear(true).HideCompleted(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(display =>
            {
                Dictionary<string, ProgressTask> bars = [];
                do
                {
                    foreach ((string name, (long done, long total)) in tasks)
                    {
                        if (!bars.TryGetValue(name, out ProgressTask? bar) || (bar.IsFinished && done < total))
                        {
                            bars[name] = bar = display.AddTask(Markup.Escape(name));
                        }

                        (bar.MaxValue, bar.Value) = (total, done);
                    }
                }
                while (!stopped.Wait(TimeSpan.FromSeconds(0.1)));
            });
    }
}
