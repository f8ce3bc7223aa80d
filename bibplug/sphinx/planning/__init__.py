"""From the records of all pages to what each placeholder stands for. This is done afresh in every build."""
