//! The completion scripts and the man page, both made from the definitions of the arguments.

use clap::CommandFactory;

use super::args::Arguments;

pub fn completions(shell: clap_complete::Shell) -> String {
    generated(|bytes| clap_complete::generate(shell, &mut Arguments::command(), "arden", bytes))
}

/// One page, with a section for each command. It is written to memory, which cannot fail.
pub fn man_page() -> String {
    let program = Arguments::command();
    let mut page = generated(|bytes| _ = clap_mangen::Man::new(program.clone()).render(bytes));
    for command in
        program.get_subcommands().filter(|command| !command.is_hide_set() && command.get_arguments().next().is_some())
    {
        let options = generated(|bytes| _ = clap_mangen::Man::new(command.clone()).render_options_section(bytes));
        page += &options.replace(".SH OPTIONS", &format!(".SH \"ARDEN {}\"", command.get_name().to_uppercase()));
    }
    page
}

fn generated(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
