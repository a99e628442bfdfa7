### The demo.

demo_starts = Starting a made-up shop and cinema. Nothing leaves this machine.
demo_ready =
    {""}
    The console is at { $console }
    {""}
    At the till, try the countermark { $countermark }
    At the door, try the ticket { $barcode }
    Edit stock.csv or programme.csv in { $folder }, and see what follows.
    The stand-in for pass Culture shows what is on sale at { $sandbox }
    {""}
    Ctrl+C stops it all, and nothing is kept.
demo_not_on_sale = the made-up cinema did not go on sale
    .mend = The lines above say why
demo_refused = the sandbox refuses { $target }: { $reply }
